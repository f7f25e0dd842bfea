using Leakage.Engine;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Records;

/// <summary>Reads what <see cref="RecordWriter"/> wrote. Arguments are evaluated in order, so they follow the layout.</summary>
internal sealed class RecordReader(BinaryReader reader, int version)
{
    public AssemblyRecord Read(string assembly)
    {
        bool isIncomplete = reader.ReadBoolean();
        bool hasRosterSums = reader.ReadBoolean();
        var sets = ReadList(ReadSet);
        var executions = ReadList(ReadExecution);
        var entryPoints = version == 1 ? EntryPoint.FromNames(assembly, executions) : ReadList(ReadEntryPoint);
        return new AssemblyRecord(assembly, sets, executions, isIncomplete, hasRosterSums)
        {
            EntryPoints = entryPoints,
        };
    }

    private EntryPoint ReadEntryPoint() =>
        new(
            Name: reader.ReadString(),
            Id: reader.ReadString(),
            Executions: ReadList(ReadExecutionKey),
            IsOpen: reader.ReadBoolean()
        );

    private ExecutionKey ReadExecutionKey() => new(Assembly: reader.ReadString(), Name: reader.ReadString());

    private RecordedSet ReadSet()
    {
        var set = new SetModel(
            Id: reader.ReadString(),
            Name: reader.ReadString(),
            Count: reader.ReadInt64(),
            IsAttacker: reader.ReadBoolean(),
            IsSliced: reader.ReadBoolean(),
            Roster: null,
            Budgets: ReadList(ReadBudget),
            Sites: []
        );
        return new RecordedSet(set, ReadList(ReadPlan));
    }

    private ExecutionModel ReadExecution() =>
        new(
            Name: reader.ReadString(),
            Assembly: reader.ReadString(),
            Site: Finding.NoSite,
            Slices: ReadList(ReadSlice),
            Budgets: ReadList(ReadBudget),
            Ranges: []
        )
        {
            Output = version == 1 ? OutputModel.Sum : ReadOutput(),
        };

    private OutputModel ReadOutput() =>
        new(
            Reveals: (Revealed)reader.ReadInt32(),
            Noise: ReadList(ReadNoise) is [var noise] ? noise : null,
            IsAverage: reader.ReadBoolean()
        )
        {
            IsCounts = reader.ReadBoolean(),
        };

    private NoiseModel ReadNoise() =>
        new(Family: (NoiseFamily)reader.ReadInt32(), StdDev: reader.ReadDouble(), Draws: reader.ReadInt32());

    private Slice ReadSlice() =>
        new(
            Set: reader.ReadString(),
            Start: reader.ReadInt64(),
            Count: reader.ReadInt64(),
            Rows: null,
            Weight: reader.ReadDouble(),
            Inputs: ReadPlan()
        );

    private BudgetModel ReadBudget() =>
        new(
            Bits: ReadOptional(),
            Percent: ReadOptional(),
            Metric: (LossMetric)reader.ReadInt32(),
            Targets: reader.ReadInt32(),
            Colluders: reader.ReadInt32()
        );

    private InputPlan ReadPlan() =>
        new(Quantity: reader.ReadString(), Cases: ReadList(ReadCase), NamedBy: reader.ReadString());

    private InputCase ReadCase()
    {
        var input = new InputModel(Parts: ReadList(ReadPart), Resolution: ReadOptional(), Sites: [])
        {
            Dimensions = version == 1 ? null : (int?)ReadOptional(),
        };
        return new InputCase(Rows: null, input);
    }

    private InputPart ReadPart() =>
        new(Family: (Family)reader.ReadInt32(), Arguments: ReadList(reader.ReadDouble), Weight: reader.ReadDouble());

    private double? ReadOptional() => ReadList(reader.ReadDouble) is [var value] ? value : null;

    private EquatableArray<T> ReadList<T>(Func<T> readItem)
    {
        int count = reader.ReadInt32();
        if (count > reader.BaseStream.Length)
        {
            throw new FormatException("A count exceeds the record's length.");
        }

        return [.. Enumerable.Range(0, count).Select(_ => readItem())];
    }
}
