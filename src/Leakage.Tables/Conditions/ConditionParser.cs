using System.Globalization;

namespace Leakage.Tables;

/// <summary>Recursive descent with SQL's precedence: NOT, then AND, then OR.</summary>
internal sealed class ConditionParser
{
    private const int MaxLength = 100_000;
    private const int MaxDepth = 64;

    private static readonly HashSet<string> Keywords = new(StringComparer.OrdinalIgnoreCase)
    {
        "AND",
        "OR",
        "NOT",
        "IN",
        "BETWEEN",
        "TRUE",
        "FALSE",
    };

    private static readonly Dictionary<string, Relation> Relations = new()
    {
        ["="] = Relation.Equal,
        ["<>"] = Relation.NotEqual,
        ["!="] = Relation.NotEqual,
        ["<"] = Relation.Less,
        ["<="] = Relation.LessOrEqual,
        [">"] = Relation.Greater,
        [">="] = Relation.GreaterOrEqual,
    };

    private readonly Tokenizer tokenizer;
    private Token token;

    private ConditionParser(string text)
    {
        tokenizer = new Tokenizer(text);
        token = tokenizer.Next();
    }

    public static Condition Parse(string text)
    {
        if (text.Length > MaxLength)
        {
            throw OverLimit($"The condition has {text.Length:N0} characters, and the limit is {MaxLength:N0}.");
        }

        var parser = new ConditionParser(text);
        var condition = parser.ParseOr(depth: 0);
        if (parser.token.Kind != TokenKind.End)
        {
            throw parser.Expected("AND, OR or the end of the condition");
        }

        return condition;
    }

    private static ConditionException OverLimit(FormattableString message) =>
        new(Invariant(message)) { IsLimit = true };

    private Condition ParseOr(int depth)
    {
        var parts = ParseList("OR", () => ParseAnd(depth));
        return parts.Count == 1 ? parts[0] : new Any(parts);
    }

    private Condition ParseAnd(int depth)
    {
        var parts = ParseList("AND", () => ParseFactor(depth));
        return parts.Count == 1 ? parts[0] : new All(parts);
    }

    private Condition ParseFactor(int depth)
    {
        if (depth > MaxDepth)
        {
            throw OverLimit(
                $"The condition is nested deeper than the limit of {MaxDepth} at position {token.Position + 1}."
            );
        }

        if (Accept("NOT"))
        {
            return new Not(ParseFactor(depth + 1));
        }

        if (Accept("("))
        {
            var inner = ParseOr(depth + 1);
            Require(")", "AND, OR or )");
            return inner;
        }

        if (TryParseTruth() is { } truth)
        {
            return truth ? new All([]) : new Any([]);
        }

        bool isPlainName = token.Kind == TokenKind.Word && !Keywords.Contains(token.Text);
        if (!isPlainName && token.Kind != TokenKind.QuotedName)
        {
            throw Expected("a column name, in [brackets] unless it is a plain word,");
        }

        return ParseTest(column: Take());
    }

    private Condition ParseTest(string column)
    {
        if (Accept("IS"))
        {
            bool isNegated = Accept("NOT");
            Require("NULL", "NULL or NOT NULL");
            return isNegated ? new Not(new IsMissing(column)) : new IsMissing(column);
        }

        if (Accept("NOT"))
        {
            return new Not(TryParseInOrBetween(column) ?? throw Expected("IN or BETWEEN"));
        }

        if (TryParseInOrBetween(column) is { } membership)
        {
            return membership;
        }

        if (token.Kind != TokenKind.Symbol || !Relations.TryGetValue(token.Text, out var relation))
        {
            throw Expected("=, <>, <, <=, >, >=, IN, BETWEEN or IS");
        }

        Take();
        return new Comparison(column, relation, ParseValue());
    }

    private Condition? TryParseInOrBetween(string column)
    {
        if (Accept("IN"))
        {
            Require("(", "( and a list of values");
            var parts = ParseList(",", () => new Comparison(column, Relation.Equal, ParseValue()));
            Require(")", "a comma or )");
            return new Any(parts);
        }

        if (!Accept("BETWEEN"))
        {
            return null;
        }

        var low = new Comparison(column, Relation.GreaterOrEqual, ParseValue());
        Require("AND", "AND");
        return new All([low, new Comparison(column, Relation.LessOrEqual, ParseValue())]);
    }

    private object ParseValue()
    {
        // A whole number too long for a double stays text, so that it equals one cell and not its neighbours too.
        bool isNumber = token.Kind == TokenKind.Number;
        bool isLongNumber = isNumber && token.Text.Length > NumberText.ExactDigits && token.Text.All(Folding.IsDigit);
        if (token.Kind == TokenKind.Text || isLongNumber)
        {
            return Take();
        }

        if (
            isNumber
            && double.TryParse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && !double.IsInfinity(number)
        )
        {
            Take();
            return number;
        }

        return TryParseTruth() ?? throw Expected("a number, TRUE, FALSE or a text in 'single quotes'");
    }

    private bool? TryParseTruth()
    {
        if (Accept("TRUE"))
        {
            return true;
        }

        return Accept("FALSE") ? false : null;
    }

    private List<Condition> ParseList(string separator, Func<Condition> part)
    {
        List<Condition> parts = [part()];
        while (Accept(separator))
        {
            parts.Add(part());
        }

        return parts;
    }

    /// <summary>Moves past the current token if it is this keyword or symbol.</summary>
    private bool Accept(string text)
    {
        var found =
            token.Kind is TokenKind.Word or TokenKind.Symbol
            && string.Equals(token.Text, text, StringComparison.OrdinalIgnoreCase);
        if (found)
        {
            Take();
        }

        return found;
    }

    private void Require(string text, string expected)
    {
        if (!Accept(text))
        {
            throw Expected(expected);
        }
    }

    private string Take()
    {
        var text = token.Text;
        token = tokenizer.Next();
        return text;
    }

    private ConditionException Expected(string what) => Tokenizer.Expected(what, token.Position);
}
