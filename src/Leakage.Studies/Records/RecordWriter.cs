using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Records;

/// <summary>Writes a record's fields. <see cref="RecordReader"/> mirrors it, method for method.</summary>
internal sealed class RecordWriter(BinaryWriter writer)
{
    public void Write(AssemblyRecord record)
    {
        writer.Write(record.IsIncomplete);
        writer.Write(record.HasRosterSums);
        WriteList(record.Sets, WriteSet);
        WriteList(record.Executions, execution => WriteExecution(execution, record.Assembly));
        WriteList(record.EntryPoints, WriteEntryPoint);
    }

    private void WriteEntryPoint(EntryPoint entry)
    {
        writer.Write(entry.Name);
        writer.Write(entry.Id);
        WriteList(entry.Executions, WriteExecutionKey);
        writer.Write(entry.IsOpen);
    }

    private void WriteExecutionKey(ExecutionKey key)
    {
        writer.Write(key.Assembly);
        writer.Write(key.Name);
    }

    private void WriteSet(RecordedSet recorded)
    {
        writer.Write(recorded.Set.Id);
        writer.Write(recorded.Set.Name);
        writer.Write(recorded.Set.Count);
        writer.Write(recorded.Set.IsAttacker);
        writer.Write(recorded.Set.IsSliced);
        WriteList(recorded.Set.Budgets, WriteBudget);
        WriteList(recorded.Inputs, WritePlan);
    }

    private void WriteExecution(ExecutionModel execution, string ownAssembly)
    {
        writer.Write(execution.Name);
        writer.Write(execution.Assembly ?? ownAssembly);
        WriteList(execution.Slices, WriteSlice);
        WriteList(execution.Budgets, WriteBudget);
        WriteOutput(execution.Output);
    }

    private void WriteOutput(OutputModel output)
    {
        writer.Write((int)output.Reveals);
        WriteList<NoiseModel>(output.Noise is null ? [] : [output.Noise], WriteNoise);
        writer.Write(output.IsAverage);
        writer.Write(output.IsCounts);
    }

    private void WriteNoise(NoiseModel noise)
    {
        writer.Write((int)noise.Family);
        writer.Write(noise.StdDev);
        writer.Write(noise.Draws);
    }

    private void WriteSlice(Slice slice)
    {
        writer.Write(slice.Set);
        writer.Write(slice.Start);
        writer.Write(slice.Count);
        writer.Write(slice.Weight);
        WritePlan(slice.Inputs);
    }

    private void WriteBudget(BudgetModel budget)
    {
        WriteOptional(budget.Bits);
        WriteOptional(budget.Percent);
        writer.Write((int)budget.Metric);
        writer.Write(budget.Targets);
        writer.Write(budget.Colluders);
    }

    private void WritePlan(InputPlan plan)
    {
        writer.Write(plan.Quantity);
        WriteList(plan.Cases, WriteCase);
        writer.Write(plan.NamedBy);
    }

    private void WriteCase(InputCase inputCase)
    {
        WriteList(inputCase.Input.Parts, WritePart);
        WriteOptional(inputCase.Input.Resolution);
        WriteOptional(inputCase.Input.Dimensions);
    }

    private void WritePart(InputPart part)
    {
        writer.Write((int)part.Family);
        WriteList(part.Arguments, writer.Write);
        writer.Write(part.Weight);
    }

    /// <summary>As a list of no number or one.</summary>
    private void WriteOptional(double? number) => WriteList<double>(number is { } value ? [value] : [], writer.Write);

    private void WriteList<T>(EquatableArray<T> items, Action<T> writeItem)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            writeItem(item);
        }
    }
}
