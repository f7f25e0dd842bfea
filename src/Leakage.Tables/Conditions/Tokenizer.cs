using System.Text;

namespace Leakage.Tables;

internal enum TokenKind
{
    Word,
    QuotedName,
    Text,
    Number,
    Symbol,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Position);

/// <summary>Splits a condition into tokens. Errors give a position and never the text, which may hold an id.</summary>
internal sealed class Tokenizer(string text)
{
    private int position;

    public static ConditionException Expected(string what, int at) =>
        new(Invariant($"Expected {what} at position {at + 1}."));

    public Token Next()
    {
        SkipWhile(char.IsWhiteSpace);
        int start = position;
        if (position == text.Length)
        {
            return new Token(TokenKind.End, "", start);
        }

        char first = text[position++];
        return first switch
        {
            '\'' => new Token(TokenKind.Text, ReadQuoted('\'', start), start),
            '"' => new Token(TokenKind.QuotedName, ReadQuoted('"', start), start),
            '[' => new Token(TokenKind.QuotedName, ReadQuoted(']', start), start),
            _ when StartsNumber(first) => ReadRest(TokenKind.Number, start, IsNumberPart),
            _ when IsNamePart(first) => ReadRest(TokenKind.Word, start, IsNamePart),
            _ when IsOperatorPart(first) => ReadRest(TokenKind.Symbol, start, IsOperatorPart),
            _ => new Token(TokenKind.Symbol, first.ToString(), start),
        };
    }

    private static bool IsNamePart(char c) => Folding.IsWordCharacter(c) || c is '_' or '.';

    private static bool IsOperatorPart(char c) => c is '<' or '>' or '=' or '!';

    private bool StartsNumber(char first)
    {
        bool digitFollows = position < text.Length && (Folding.IsDigit(text[position]) || text[position] == '.');
        return Folding.IsDigit(first) || (first is '-' or '+' or '.' && digitFollows);
    }

    // Letters are taken too, so that 12abc is refused as a whole.
    private bool IsNumberPart(char c)
    {
        bool isSignOfExponent = c is '+' or '-' && text[position - 1] is 'e' or 'E';
        return IsNamePart(c) || isSignOfExponent;
    }

    private Token ReadRest(TokenKind kind, int start, Func<char, bool> isPart)
    {
        SkipWhile(isPart);
        return new Token(kind, text.Substring(start, position - start), start);
    }

    private void SkipWhile(Func<char, bool> test)
    {
        while (position < text.Length && test(text[position]))
        {
            position++;
        }
    }

    /// <summary>Reads up to the closing mark. A doubled mark stands for itself.</summary>
    private string ReadQuoted(char close, int start)
    {
        var content = new StringBuilder();
        while (position < text.Length)
        {
            char next = text[position++];
            if (next == close)
            {
                bool isDoubled = position < text.Length && text[position] == close;
                if (!isDoubled)
                {
                    return content.ToString();
                }

                position++;
            }

            content.Append(next);
        }

        throw Expected($"a closing {close} for the {text[start]}", start);
    }
}
