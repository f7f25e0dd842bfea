namespace Leakage;

/// <summary>Declares a set: a group of people whose inputs go into sums, by count or from a CSV roster.</summary>
/// <remarks>
/// Different counted sets are different people. A count is a minimum, except in a set that some call slices by
/// position (<c>Take</c>, <c>Skip</c>, a range), where it is exact. Check it at run time with the generated
/// <c>LeakageReport.EnsureParticipants</c>.
/// </remarks>
/// <example><code>[Participants(25)] public Share[] Staff { get; init; }</code></example>
[AttributeUsage(Scope.Any, AllowMultiple = true)]
public sealed class ParticipantsAttribute : Attribute
{
    /// <summary>A set of its own, made of the rows of <see cref="Roster"/>.</summary>
    public ParticipantsAttribute() { }

    /// <summary>On a field, property or parameter: a set of its own, called <c>Type.Member</c> in reports.</summary>
    /// <param name="count">The least number of people in the set.</param>
    public ParticipantsAttribute(int count) => Count = count;

    /// <summary>The member holds a named set that is declared elsewhere; with <see cref="Roster"/>, declares it.</summary>
    /// <param name="name">The set's name.</param>
    public ParticipantsAttribute(string name) => Name = name;

    /// <summary>A named set: the same people wherever the name is used, in referencing projects too.</summary>
    /// <param name="name">The set's name.</param>
    /// <param name="count">The least number of people in the set.</param>
    public ParticipantsAttribute(string name, int count) => (Name, Count) = (name, count);

    /// <summary>The set's name, if it has one.</summary>
    public string? Name { get; }

    /// <summary>The declared number of people, or 0 where none is given.</summary>
    public int Count { get; }

    /// <summary>The attacker knows these inputs: they are not targets, and they protect nobody.</summary>
    public bool Attacker { get; set; }

    /// <summary>A CSV file, listed in <c>AdditionalFiles</c>, whose rows are the set.</summary>
    public string? Roster { get; set; }

    /// <summary>The code page of <see cref="Roster"/> where it is not Unicode, such as 1251 for Cyrillic; 1252 by default.</summary>
    public int CodePage { get; set; }

    /// <summary>The roster column that identifies a person. Equal ids are one person, across rows and files.</summary>
    public string? IdColumn { get; set; }

    /// <summary>The roster column that says how many people a row stands for, in a head-count table.</summary>
    public string? CountColumn { get; set; }

    /// <summary>The roster column by which a row's input is multiplied in every sum.</summary>
    public string? WeightColumn { get; set; }

    /// <summary>Keeps the roster rows that match, such as <c>sex = 'Female' AND [yrs.service] &gt;= 10</c>.</summary>
    public string? Where { get; set; }
}
