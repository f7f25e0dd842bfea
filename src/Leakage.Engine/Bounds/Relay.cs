namespace Leakage.Engine.Bounds;

/// <summary>Two blocks of people whose total the attacker knows. One is inside the targets' execution, and one outside.</summary>
internal readonly record struct Relay(int Smaller, int Larger, bool IsOnePersonInside)
{
    /// <summary>The variance that normal inputs leave to either block, in units of one person's.</summary>
    public double Protection => (double)Smaller * Larger / (Smaller + Larger);

    /// <summary>Leaves out the people beyond a block's limit.</summary>
    public static Relay Of(long inside, long outside) =>
        new(
            (int)Math.Min(Math.Min(inside, outside), BlockFloors.MaxPeople),
            (int)Math.Min(Math.Max(inside, outside), BlockFloors.MaxPeople),
            IsOnePersonInside: inside == 1
        );
}
