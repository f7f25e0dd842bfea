using Microsoft.CodeAnalysis.CSharp;

namespace Leakage.Analyzers.Hosting;

/// <summary>The namespace that LeakageReport is written into.</summary>
internal static class GeneratedNamespace
{
    /// <summary>A project's name need not be an identifier. Where a type has taken the name, the namespace around that type is used.</summary>
    public static string From(BuildSettings settings, Compilation compilation)
    {
        string rootNamespace = settings.RootNamespace ?? compilation.AssemblyName ?? "";
        var parts = new List<string>();
        var space = compilation.Assembly.GlobalNamespace;
        foreach (string part in rootNamespace.Split(['.'], StringSplitOptions.RemoveEmptyEntries).Select(ToIdentifier))
        {
            string name = part.TrimStart('@');
            if (space?.GetTypeMembers(name, arity: 0).Length > 0)
            {
                break;
            }

            parts.Add(part);
            space = space?.GetNamespaceMembers().FirstOrDefault(inner => inner.Name == name);
        }

        return string.Join(".", parts);
    }

    private static string ToIdentifier(string part)
    {
        var letters = part.TrimStart('@')
            .Select(letter => SyntaxFacts.IsIdentifierPartCharacter(letter) ? letter : '_');
        string identifier = string.Concat(letters);
        if (!SyntaxFacts.IsValidIdentifier(identifier))
        {
            return "_" + identifier;
        }

        bool isKeyword = SyntaxFacts.GetKeywordKind(identifier) != SyntaxKind.None;
        return isKeyword ? "@" + identifier : identifier;
    }
}
