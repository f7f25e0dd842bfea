namespace Leakage;

/// <summary>Where the attributes may stand.</summary>
internal static class Scope
{
    public const AttributeTargets Types =
        AttributeTargets.Assembly | AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Interface;
    public const AttributeTargets Code = Types | AttributeTargets.Method | AttributeTargets.Constructor;
    public const AttributeTargets Any =
        Code | AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Parameter;
}
