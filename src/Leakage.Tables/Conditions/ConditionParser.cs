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

    private readonly Tokenizer _tokens;
    private Token _token;

    private ConditionParser(string text)
    {
        _tokens = new Tokenizer(text);
        _token = _tokens.Next();
    }

    public static Condition Parse(string text)
    {
        if (text.Length > MaxLength)
        {
            throw new ConditionException(
                Invariant($"The condition has {text.Length:N0} characters, and the limit is {MaxLength:N0}.")
            )
            {
                IsLimit = true,
            };
        }

        var parser = new ConditionParser(text);
        var condition = parser.Disjunction(0);
        return parser._token.Kind == TokenKind.End
            ? condition
            : throw parser.Expected("AND, OR or the end of the condition");
    }

    private Condition Disjunction(int depth)
    {
        var parts = Separated("OR", () => Conjunction(depth));
        return parts.Count == 1 ? parts[0] : new Any(parts);
    }

    private Condition Conjunction(int depth)
    {
        var parts = Separated("AND", () => Factor(depth));
        return parts.Count == 1 ? parts[0] : new All(parts);
    }

    private Condition Factor(int depth)
    {
        if (depth > MaxDepth)
        {
            throw new ConditionException(
                Invariant(
                    $"The condition is nested deeper than the limit of {MaxDepth} at position {_token.Position + 1}."
                )
            )
            {
                IsLimit = true,
            };
        }

        if (Accept("NOT"))
        {
            return new Not(Factor(depth + 1));
        }

        if (Accept("("))
        {
            var inner = Disjunction(depth + 1);
            Require(")", "AND, OR or )");
            return inner;
        }

        if (Truth() is { } truth)
        {
            return truth ? new All([]) : new Any([]);
        }

        var isColumn =
            _token.Kind == TokenKind.QuotedName || (_token.Kind == TokenKind.Word && !Keywords.Contains(_token.Text));
        return isColumn ? Test(Take()) : throw Expected("a column name, in [brackets] unless it is a plain word,");
    }

    private Condition Test(string column)
    {
        if (Accept("NOT"))
        {
            return new Not(Membership(column) ?? throw Expected("IN or BETWEEN"));
        }

        if (Membership(column) is { } membership)
        {
            return membership;
        }

        var relation = (_token.Kind == TokenKind.Symbol ? _token.Text : "") switch
        {
            "=" => Relation.Equal,
            "<>" or "!=" => Relation.NotEqual,
            "<" => Relation.Less,
            "<=" => Relation.LessOrEqual,
            ">" => Relation.Greater,
            ">=" => Relation.GreaterOrEqual,
            _ => throw Expected("=, <>, <, <=, >, >=, IN or BETWEEN"),
        };
        Take();
        return new Comparison(column, relation, Value());
    }

    private Condition? Membership(string column)
    {
        if (Accept("IN"))
        {
            Require("(", "( and a list of values");
            var parts = Separated(",", () => new Comparison(column, Relation.Equal, Value()));
            Require(")", "a comma or )");
            return new Any(parts);
        }

        if (!Accept("BETWEEN"))
        {
            return null;
        }

        var low = new Comparison(column, Relation.GreaterOrEqual, Value());
        Require("AND", "AND");
        return new All([low, new Comparison(column, Relation.LessOrEqual, Value())]);
    }

    private object Value()
    {
        // A whole number too long for a double stays text, so that it equals one cell and not its neighbours too.
        if (
            _token.Kind == TokenKind.Text
            || (
                _token.Kind == TokenKind.Number
                && _token.Text.Length > NumberReading.ExactDigits
                && _token.Text.All(Folding.IsDigit)
            )
        )
        {
            return Take();
        }

        if (
            _token.Kind == TokenKind.Number
            && double.TryParse(_token.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && !double.IsInfinity(number)
        )
        {
            Take();
            return number;
        }

        return Truth() ?? throw Expected("a number, TRUE, FALSE or a text in 'single quotes'");
    }

    private bool? Truth() =>
        Accept("TRUE") ? true
        : Accept("FALSE") ? false
        : null;

    private List<Condition> Separated(string separator, Func<Condition> part)
    {
        List<Condition> parts = [part()];
        while (Accept(separator))
        {
            parts.Add(part());
        }

        return parts;
    }

    private bool Accept(string text)
    {
        var found =
            _token.Kind is TokenKind.Word or TokenKind.Symbol
            && string.Equals(_token.Text, text, StringComparison.OrdinalIgnoreCase);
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
        var text = _token.Text;
        _token = _tokens.Next();
        return text;
    }

    private ConditionException Expected(string what) => Tokenizer.Expected(what, _token.Position);
}
