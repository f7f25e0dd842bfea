namespace Leakage.Engine.Outputs;

/// <summary>The losses from sums of which some are noisy.</summary>
internal sealed class NoisySums(Attack attack, PlainSums plainSums)
{
    private const long ManyPieces = Guard.MaxPeople;

    /// <summary>With colluders, the figures may be bounds that trying each choice of them would narrow.</summary>
    public CohortLoss[] Solve(OutputDesign design, int colluders)
    {
        var noises = design
            .Executions()
            .Select(execution => design.Outputs[execution].Noise)
            .OfType<AddedNoise>()
            .ToList();
        if (noises.Count == 0)
        {
            return plainSums(design.Cohorts, attack.Targets, colluders);
        }

        // Normal noise can be cut into pieces, but any other would be picked as a colluder.
        bool canBeCut = !design.IsDiscrete && noises.TrueForAll(noise => noise.Family == NoiseFamily.Normal);
        var losses = WithNoiseAsSpectators(design, canBeCut ? colluders : 0);
        bool ignoresColluders = colluders > 0 && !canBeCut;
        if (!ignoresColluders && Array.TrueForAll(losses, loss => loss.Estimate.IsExact))
        {
            return losses;
        }

        var noiseless = plainSums(design.Cohorts, attack.Targets, colluders);
        var thinned = ignoresColluders ? Thinned(design, colluders) : losses;
        for (int index = 0; index < losses.Length; index++)
        {
            var loss = losses[index];
            if (loss.IsDisclosed || (loss.Estimate.IsExact && !ignoresColluders))
            {
                continue;
            }

            double upper = NoiseAloneBound.Bits(design.Cohorts[index], design.Outputs, loss.Targets, attack.Metric);
            upper = Math.Min(upper, noiseless[index].Targets >= loss.Targets ? noiseless[index].Estimate.Upper : upper);
            upper = Math.Min(upper, thinned[index].Targets >= loss.Targets ? thinned[index].Estimate.Upper : upper);
            losses[index] = loss with
            {
                Estimate = LossEstimate.Between(loss.Estimate.Lower, loss.Estimate.Bits, upper),
            };
        }

        return losses;
    }

    /// <summary>Between two designs that are both solved exactly and agree to the promised error, the figure is exact.</summary>
    private static CohortLoss Between(CohortLoss less, CohortLoss more)
    {
        if (less.IsDisclosed)
        {
            return less;
        }

        var lower = less.Targets == more.Targets ? less.Estimate : Estimates.Between(0, double.PositiveInfinity);
        var upper = more.Estimate;
        double middle = (lower.Bits + upper.Bits) / 2;
        double error = (upper.Upper - lower.Lower) / 2;
        bool isOneSum = upper.Method != LossMethod.Grid;
        bool agree = lower.IsExact && upper.IsExact && error <= (isOneSum ? 1e-3 : 5e-3) * middle + 1e-9;
        var estimate = agree
            ? LossEstimate.Around(middle, Math.Abs(error), isOneSum ? LossMethod.Convolution : LossMethod.Grid)
            : LossEstimate.Between(lower.Lower, lower.Bits, upper.Upper);
        return new CohortLoss(estimate, more.Targets);
    }

    private CohortLoss[] WithNoiseAsSpectators(OutputDesign design, int colluders)
    {
        var tellingMore = new NoiseSpectators(design, tellsMore: true);
        var more = Solve(tellingMore, design.Cohorts.Length, colluders);
        if (tellingMore.IsExact)
        {
            return more;
        }

        var less = Solve(new NoiseSpectators(design, tellsMore: false), design.Cohorts.Length, colluders);
        return [.. less.Zip(more, Between)];
    }

    private CohortLoss[] Solve(NoiseSpectators plain, int people, int colluders)
    {
        long pieces = colluders > 0 || attack.Targets > 1 ? ManyPieces : 1;
        int[] executionOfRow = plain.ExecutionOfRow;
        var losses = plainSums(plain.Cohorts(pieces), attack.Targets, colluders).Take(people);
        return [.. losses.Select(loss => loss.WithRecipe(recipe => recipe.Renumbered(executionOfRow)))];
    }

    /// <summary>Taking the colluders from every cohort at once is worse than any one choice. A cohort that is gone has no targets.</summary>
    private CohortLoss[] Thinned(OutputDesign design, int colluders)
    {
        int[] kept =
        [
            .. Enumerable.Range(0, design.Cohorts.Length).Where(index => design.Cohorts[index].Size > colluders),
        ];
        var losses = new CohortLoss[design.Cohorts.Length];
        if (kept.Length == 0)
        {
            return losses;
        }

        var cohorts = Array.ConvertAll(kept, index =>
            design.Cohorts[index] with
            {
                Size = design.Cohorts[index].Size - colluders,
            }
        );
        var found = WithNoiseAsSpectators(design with { Cohorts = cohorts }, colluders: 0);
        for (int position = 0; position < kept.Length; position++)
        {
            losses[kept[position]] = found[position];
        }

        return losses;
    }
}
