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
    private int _at;

    public static ConditionException Expected(string what, int position) =>
        new(Invariant($"Expected {what} at position {position + 1}."));

    public Token Next()
    {
        Skip(char.IsWhiteSpace);
        var start = _at;
        if (_at == text.Length)
        {
            return new Token(TokenKind.End, "", start);
        }

        var c = text[_at++];
        if (c is '\'' or '"' or '[')
        {
            return new Token(
                c == '\'' ? TokenKind.Text : TokenKind.QuotedName,
                Quoted(c == '[' ? ']' : c, start),
                start
            );
        }

        var kind = TokenKind.Symbol;
        if (
            Folding.IsDigit(c)
            || (c is '-' or '+' or '.' && _at < text.Length && (Folding.IsDigit(text[_at]) || text[_at] == '.'))
        )
        {
            kind = TokenKind.Number;
            Skip(next => IsNamePart(next) || (next is '+' or '-' && text[_at - 1] is 'e' or 'E'));
        }
        else if (IsNamePart(c))
        {
            kind = TokenKind.Word;
            Skip(IsNamePart);
        }
        else if (IsOperatorPart(c))
        {
            Skip(IsOperatorPart);
        }

        return new Token(kind, text.Substring(start, _at - start), start);
    }

    private static bool IsNamePart(char c) => Folding.IsWordCharacter(c) || c is '_' or '.';

    private static bool IsOperatorPart(char c) => c is '<' or '>' or '=' or '!';

    private void Skip(Func<char, bool> test)
    {
        while (_at < text.Length && test(text[_at]))
        {
            _at++;
        }
    }

    private string Quoted(char close, int start)
    {
        var content = new StringBuilder();
        while (_at < text.Length)
        {
            var c = text[_at++];
            if (c == close)
            {
                if (_at == text.Length || text[_at] != close)
                {
                    return content.ToString();
                }

                _at++;
            }

            content.Append(c);
        }

        throw Expected($"a closing {close} for the {text[start]}", start);
    }
}
