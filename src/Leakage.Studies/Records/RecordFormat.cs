using System.Text;
using Leakage.Engine;
using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Records;

/// <summary>
/// The record as the value of an AssemblyMetadata attribute: a version, a colon, and base64 of the fields in the order written
/// here. Assemblies outlive releases, so a change of layout takes a new version, and the old reader stays.
/// </summary>
internal static class RecordFormat
{
    public const string Key = "Leakage.Record";

    private const string Version = "1:";

    private static readonly Encoding Lenient = new UTF8Encoding(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: false
    );

    public static string Write(AssemblyRecord record)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Lenient);
        writer.Write(record.IsIncomplete);
        writer.Write(record.HasRosterSums);
        writer.Each(record.Sets, set =>
        {
            writer.Write(set.Set.Id);
            writer.Write(set.Set.Name);
            writer.Write(set.Set.Count);
            writer.Write(set.Set.IsAttacker);
            writer.Write(set.Set.IsSliced);
            writer.Each(set.Set.Budgets, writer.Budget);
            writer.Each(set.Inputs, writer.Plan);
        });
        writer.Each(record.Executions, execution =>
        {
            writer.Write(execution.Name);
            writer.Write(execution.Assembly ?? record.Assembly);
            writer.Each(execution.Slices, slice =>
            {
                writer.Write(slice.Set);
                writer.Write(slice.Start);
                writer.Write(slice.Count);
                writer.Write(slice.Weight);
                writer.Plan(slice.Inputs);
            });
            writer.Each(execution.Budgets, writer.Budget);
        });
        return Version + Convert.ToBase64String(stream.ToArray());
    }

    /// <summary>Null for a later version, or a damaged record.</summary>
    public static AssemblyRecord? Read(string assembly, string text)
    {
        try
        {
            return text.StartsWith(Version, StringComparison.Ordinal)
                ? Read(
                    assembly,
                    new BinaryReader(
                        new MemoryStream(Convert.FromBase64String(text.Substring(Version.Length))),
                        Lenient
                    )
                )
                : null;
        }
        catch (Exception damage) when (damage is FormatException or IOException or ArgumentException)
        {
            return null;
        }
    }

    private static void Each<T>(this BinaryWriter writer, EquatableArray<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        items.ToList().ForEach(write);
    }

    private static void Optional(this BinaryWriter writer, double? number) =>
        writer.Each<double>(number is { } value ? [value] : [], writer.Write);

    private static void Budget(this BinaryWriter writer, BudgetModel budget)
    {
        writer.Optional(budget.Bits);
        writer.Optional(budget.Percent);
        writer.Write((int)budget.Metric);
        writer.Write(budget.Targets);
        writer.Write(budget.Colluders);
    }

    private static void Plan(this BinaryWriter writer, InputPlan plan)
    {
        writer.Write(plan.Quantity);
        writer.Each(plan.Cases, input =>
        {
            writer.Each(input.Input.Parts, part =>
            {
                writer.Write((int)part.Family);
                writer.Each(part.Arguments, writer.Write);
                writer.Write(part.Weight);
            });
            writer.Optional(input.Input.Resolution);
        });
        writer.Write(plan.NamedBy);
    }

    private static AssemblyRecord Read(string assembly, BinaryReader reader)
    {
        bool isIncomplete = reader.ReadBoolean(),
            hasRosterSums = reader.ReadBoolean();
        var sets = Each(() =>
            new RecordedSet(
                new SetModel(
                    reader.ReadString(),
                    reader.ReadString(),
                    reader.ReadInt64(),
                    reader.ReadBoolean(),
                    reader.ReadBoolean(),
                    null,
                    Each(Budget),
                    []
                ),
                Each(Plan)
            )
        );
        var executions = Each(() =>
            new ExecutionModel(
                reader.ReadString(),
                reader.ReadString(),
                -1,
                Each(() =>
                    new Slice(
                        reader.ReadString(),
                        reader.ReadInt64(),
                        reader.ReadInt64(),
                        null,
                        reader.ReadDouble(),
                        Plan()
                    )
                ),
                Each(Budget),
                []
            )
        );
        return new AssemblyRecord(assembly, sets, executions, isIncomplete, hasRosterSums);

        EquatableArray<T> Each<T>(Func<T> read) =>
            reader.ReadInt32() is var count && count <= reader.BaseStream.Length
                ? [.. Enumerable.Range(0, count).Select(_ => read())]
                : throw new FormatException("A count exceeds the record's length.");

        double? Optional() => Each(reader.ReadDouble) is [var value] ? value : null;

        BudgetModel Budget() =>
            new(Optional(), Optional(), (LossMetric)reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());

        InputPlan Plan() =>
            new(
                reader.ReadString(),
                Each(() =>
                    new InputCase(
                        null,
                        new InputModel(
                            Each(() =>
                                new InputPart((Family)reader.ReadInt32(), Each(reader.ReadDouble), reader.ReadDouble())
                            ),
                            Optional(),
                            []
                        )
                    )
                ),
                reader.ReadString()
            );
    }
}
