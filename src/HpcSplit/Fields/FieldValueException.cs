namespace HpcSplit;

/// <summary>A field has no usable value at some grid point. The message names the point.</summary>
public sealed class FieldValueException : ArgumentException
{
    internal FieldValueException(string fieldName, string message) : base(message) => FieldName = fieldName;

    /// <summary>"potential", "absorber", "gradient", or "observable" and its index in the options, counted from 0.</summary>
    public string FieldName { get; }
}
