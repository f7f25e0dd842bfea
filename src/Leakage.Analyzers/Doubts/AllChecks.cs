namespace Leakage.Analyzers.Doubts;

/// <summary>Holds the declarations against the code. What is shown to be wrong is LEAK006, and what is in doubt LEAK009.</summary>
internal static class AllChecks
{
    public static void Run(Evidence evidence, bool isStrict)
    {
        new SetIntoSetCheck(evidence).Run();
        new TooFewCheck(evidence).Run();
        new SharedSourceCheck(evidence).Run();
        new RefillCheck(evidence).Run();
        new ChangeCheck(evidence).Run();
        new ComputedSetCheck(evidence).Run();
        new SeveralObjectsCheck(evidence).Run();
        new RosterPartCheck(evidence).Run();
        new PrivateChoiceCheck(evidence).Run();
        new StatedBodyCheck(evidence).Run();
        new ProtocolCheck(evidence).Run();
        new VectorCheck(evidence).Run();
        new DrawsCheck(evidence).Run();
        new LedgerCheck(evidence, isStrict).Run();
    }
}
