using System.Globalization;
using System.Text.Json;
using Leakage.Runtime.History;
using Leakage.Runtime.Requests;
using Leakage.Studies.Model;

namespace Leakage.Runtime.Storage;

/// <summary>An entry as a row, and back.</summary>
internal static class EntryFormat
{
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss'Z'";

    public static StoredRelease Write(Entry entry, Head previous, Secrets secrets)
    {
        var release = entry.Release;
        var policy = entry.Terms is null ? null : DetailsOf(entry.Terms);
        var reveals = new RevealsDetails(release.Reveals);
        var details = new Details(release.WasJudged, release.People, reveals, entry.Repeats, policy);
        var row = new StoredRelease(
            release.Sequence,
            entry.Quantity,
            release.Name,
            release.At.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture),
            JsonSerializer.Serialize(details, DetailsJson.Default.Details),
            MemberFormat.Write(entry.Members),
            Checksum: []
        );
        return row with { Checksum = row.ChecksumAfter(previous, secrets) };
    }

    /// <summary>Null for what a later version wrote. The checksum has shown that the row is not merely damaged.</summary>
    public static Entry? Read(StoredRelease row)
    {
        if (ReadDetails(row.Details) is not { } details || MemberFormat.Read(row.Members) is not { } members)
        {
            return null;
        }

        var at = DateTimeOffset.Parse(row.RecordedAt, CultureInfo.InvariantCulture);
        var release = new Release(row.Sequence, row.Name, details.People, details.Judged, at)
        {
            Reveals = details.Reveals.Output,
        };
        var terms = details.Policy is null ? null : TermsOf(details.Policy) with { Reveals = release.Reveals };
        return new Entry(row.Quantity, release, terms, details.Repeats, members);
    }

    private static Details? ReadDetails(string json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, DetailsJson.Default.Details);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static PolicyDetails DetailsOf(PolicyTerms terms)
    {
        var input = terms.Input.Parts.Select(part => new InputDetails(part.Family, [.. part.Arguments], part.Weight));
        var budgets = terms.Budgets.Select(budget => new BudgetDetails(
            budget.Bits,
            budget.Percent,
            budget.Metric,
            budget.Targets,
            budget.Colluders
        ));
        return new PolicyDetails([.. input], terms.Input.Resolution, [.. budgets], terms.Input.Dimensions);
    }

    private static PolicyTerms TermsOf(PolicyDetails policy)
    {
        var parts = policy.Input.Select(part => new InputPart(part.Distribution, [.. part.Arguments], part.Weight));
        var budgets = policy.Budgets.Select(budget => new BudgetModel(
            budget.Bits,
            budget.Percent,
            budget.Metric,
            budget.Targets,
            budget.Colluders
        ));
        var input = new InputModel([.. parts], policy.Resolution, Sites: []) { Dimensions = policy.Dimensions };
        return new PolicyTerms(input, [.. budgets]);
    }
}
