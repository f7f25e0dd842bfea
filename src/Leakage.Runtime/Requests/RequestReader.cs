using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Leakage.Engine;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;

namespace Leakage.Runtime.Requests;

/// <summary>A sum that is asked for. It holds no id and no value.</summary>
internal sealed class Request(string name, Member[] members)
{
    public string Name => name;

    public Member[] Members => members;
}

/// <summary>A cell of a table, with its name as the caller spelled it.</summary>
internal sealed record Cell<TValue>(string Name, Request Request, TValue[] Values);

/// <summary>Checks a caller's people and hashes their ids. Errors name a position, and never an id.</summary>
internal sealed class RequestReader<TPerson>
{
    /// <summary>Keeps a record well inside the gigabyte that either store allows.</summary>
    private const int MaxListed = 10_000_000;

    private readonly Secrets secrets;
    private readonly Func<TPerson, string> id;
    private readonly Func<TPerson, string>? version;
    private readonly Func<TPerson, double>? weight;

    public RequestReader(
        Secrets secrets,
        Func<TPerson, string> id,
        Func<TPerson, string>? version,
        Func<TPerson, double>? weight
    )
    {
        ArgumentNullException.ThrowIfNull(id);
        this.secrets = secrets;
        this.id = id;
        this.version = version;
        this.weight = weight;
    }

    public Request Read(string name, IEnumerable<TPerson> people, CancellationToken cancellation) =>
        Read(name, people, _ => false, cancellation).Request;

    /// <summary>Takes each value together with its id, so the two agree even if the source changes or reuses an object.</summary>
    public (Request Request, TValue[] Values) Read<TValue>(
        string name,
        IEnumerable<TPerson> people,
        Func<TPerson, TValue> value,
        CancellationToken cancellation
    )
    {
        name = Names.OfSum(name);
        ArgumentNullException.ThrowIfNull(people);
        var listed = new List<Member>();
        var values = new List<TValue>();
        using var hash = secrets.NewIdHash();
        foreach (var person in people.Until(cancellation))
        {
            if (listed.Count == MaxListed || (people is ICollection<TPerson> { Count: > MaxListed }))
            {
                throw new ArgumentException($"A sum can list {Words.People(MaxListed)} at most.", nameof(people));
            }

            listed.Add(MemberOf(person, hash, new Position(name, listed.Count)));
            values.Add(value(person));
        }

        var members = Members.Merge(CollectionsMarshal.AsSpan(listed));
        if (members.Length == 0)
        {
            string fault = listed.Count == 0 ? "has no people" : "has nobody whose weight is not 0";
            throw new ArgumentException($"The sum '{name}' {fault}.", nameof(people));
        }

        return (new Request(name, members), [.. values]);
    }

    public List<Cell<TValue>> ReadTable<TValue>(
        IEnumerable<IGrouping<string, TPerson>> cells,
        Func<TPerson, TValue> value,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(cells);
        var table = new List<Cell<TValue>>();
        var names = new HashSet<string>(StringComparer.Ordinal);
        foreach (var cell in cells)
        {
            if (table.Count == Limits.ExecutionsPerSite)
            {
                throw new ArgumentException(
                    $"A table can have {Words.Count(table.Count)} cells at most.",
                    nameof(cells)
                );
            }

            if (string.IsNullOrWhiteSpace(cell?.Key) || !names.Add(cell.Key))
            {
                string fault = "has no name, or that of an earlier cell";
                throw new ArgumentException($"The cell at index {Words.Count(table.Count)} {fault}.", nameof(cells));
            }

            var (request, values) = Read(cell.Key, cell, value, cancellation);
            table.Add(new Cell<TValue>(cell.Key, request, values));
        }

        return table;
    }

    private Member MemberOf(TPerson person, FieldHash hash, Position position)
    {
        if (person is null)
        {
            throw position.Fault("is null", "people");
        }

        string ownId = id(person);
        if (string.IsNullOrWhiteSpace(ownId))
        {
            throw position.Fault("has an empty id", nameof(id));
        }

        double ownWeight = weight?.Invoke(person) ?? 1;
        if (!Cohort.IsWeight(ownWeight))
        {
            throw position.Fault("needs a finite weight: 0, or of a size from 1e-18 to 1e18", nameof(weight));
        }

        byte[] idHash = hash.Add(ownId).Finish();
        var key = new ValueKey(
            BinaryPrimitives.ReadUInt64BigEndian(idHash),
            BinaryPrimitives.ReadUInt64BigEndian(idHash.AsSpan(sizeof(ulong))),
            VersionOf(person, ownId, hash, position)
        );
        return new Member(key, ownWeight);
    }

    /// <summary>Hashed with the id, so that the store does not show whose values changed at the same time.</summary>
    private ulong VersionOf(TPerson person, string ownId, FieldHash hash, Position position)
    {
        if (version is null)
        {
            return ValueKey.NoVersion;
        }

        string ownVersion = version(person);
        if (string.IsNullOrWhiteSpace(ownVersion))
        {
            throw position.Fault("has an empty version", nameof(version));
        }

        // An odd number is never NoVersion.
        return BinaryPrimitives.ReadUInt64BigEndian(hash.Add(ownId).Add(ownVersion).Finish()) | 1;
    }

    private readonly record struct Position(string Sum, int Index)
    {
        public ArgumentException Fault(string fault, string parameter) =>
            new($"The person at index {Words.Count(Index)} of '{Sum}' {fault}.", parameter);
    }
}
