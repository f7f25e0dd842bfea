using System.Text;

namespace Leakage.Runtime.Requests;

/// <summary>The users' texts that are stored in the clear.</summary>
internal static class Names
{
    private const int MaxLength = 1_000;
    private const char Replacement = '\uFFFD';

    /// <summary>As for the names of quantities in a build.</summary>
    public static StringComparer QuantityComparer => StringComparer.OrdinalIgnoreCase;

    /// <summary>A quantity decides which history counts, so nothing about it is mended silently.</summary>
    public static void CheckQuantity(string quantity)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(quantity);
        if (quantity.Length > MaxLength || quantity != Storable(quantity) || quantity != quantity.Trim())
        {
            throw new ArgumentException(
                "Must be valid text of at most 1,000 characters, with no NUL and no space at either end.",
                nameof(quantity)
            );
        }
    }

    /// <summary>A sum's name often comes from a request, and decides nothing.</summary>
    public static string OfSum(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (name.Length > MaxLength)
        {
            throw new ArgumentException("The name of a sum must have at most 1,000 characters.", nameof(name));
        }

        return Storable(name);
    }

    /// <summary>PostgreSQL cannot store NUL in text, and UTF-8 has no form for half of a surrogate pair.</summary>
    private static string Storable(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', Replacement);
}
