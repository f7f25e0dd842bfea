namespace Leakage.Engine.Withholding;

/// <summary>A quick guess at what publishing one more cell does to people. It steers a search and proves nothing.</summary>
internal interface IPublicationModel
{
    /// <summary>
    /// The greatest part of anybody's remaining allowance that the cell would use: 0 if it tells nothing new, and more
    /// than 1 if it does not fit.
    /// </summary>
    double CostOf(int cell);

    void Publish(int cell);
}
