using Leakage.Runtime.History;
using Leakage.Runtime.Requests;

namespace Leakage.Runtime.Operation;

/// <summary>An entry to record, with the proposals that were judged for it if there are any.</summary>
internal sealed record Posting(Entry Entry, Proposals? Proposals);

/// <summary>The releases of one quantity and one policy that a transaction is to record.</summary>
internal sealed class Draft(long firstSequence)
{
    private readonly List<Posting> postings = [];

    public IReadOnlyList<Posting> Postings => postings;

    /// <summary>
    /// Members that are on record are not stored again. If their name and policy are too, nothing is, so asking for the
    /// same sum again and again does not grow the store.
    /// </summary>
    /// <param name="history">As it was before this draft.</param>
    /// <param name="terms">The policy.</param>
    /// <param name="request">The sum.</param>
    /// <param name="proposals">Those that the history made of it.</param>
    /// <param name="wasJudged">False for a sum that is only recorded.</param>
    public void Add(QuantityHistory history, PolicyTerms terms, Request request, Proposals proposals, bool wasJudged)
    {
        // A repeat is stored without its members, so one that opens more than before is none.
        bool opensMore =
            proposals.ByPerson.Extension.OpensMore(terms.Reveals)
            || proposals.ByVersion?.Extension.OpensMore(terms.Reveals) == true;
        var first = opensMore ? null : proposals.Repeats;
        if (first is not null && history.Has(first, request.Name, terms))
        {
            return;
        }

        // Only the first posting follows directly on the history that the policy is compared with and the proposals fit.
        bool isFirst = postings.Count == 0;
        var newTerms = isFirst && terms != history.Terms ? terms : null;
        int people = Members.CountPeople(request.Members);
        var release = new Release(
            firstSequence + postings.Count,
            request.Name,
            people,
            wasJudged,
            DateTimeOffset.UtcNow
        )
        {
            Reveals = terms.Reveals,
        };
        var entry = new Entry(history.Name, release, newTerms, first?.Sequence, first is null ? request.Members : []);
        postings.Add(new Posting(entry, isFirst ? proposals : null));
    }
}
