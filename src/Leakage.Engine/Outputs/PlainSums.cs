namespace Leakage.Engine.Outputs;

/// <summary>Solves plain sums, to which other outputs are reduced or by which they are bounded.</summary>
internal delegate CohortLoss[] PlainSums(SparseCohort[] cohorts, int targets, int colluders);
