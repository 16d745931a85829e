using HpcSplit.Formulas;

namespace HpcSplit.Analysis;

/// <summary>A field of the Hamiltonian, with what the audit needs to know of it.</summary>
internal sealed class AuditedField
{
    private AuditedField(Hamiltonian hamiltonian, string name, Field field, Propagator propagator)
    {
        Name = name;
        Field = AsSet(field, propagator);
        Cutoff = IsPotential ? hamiltonian.Cutoff : double.PositiveInfinity;
        IReadOnlyList<Field>? byLevel = name switch
        {
            "potential" => hamiltonian.Energies,
            "absorber" => hamiltonian.Absorbers,
            _ => null,
        };
        for (int level = 0; byLevel?.Count == hamiltonian.Levels && level < byLevel.Count; level++)
            Levels |= byLevel[level] == field ? 1 << level : 0;
        if (Levels == 0)
            Levels = StateLines.AllLevels;
        IsTable = field.HoldsTable;
        IsOpaque = !field.IsFormula;
        foreach (Expression part in field.Expression.InOrder())
        {
            if (part.Op is not (Op.Add or Op.Multiply or Op.Variable))
                CurvedAxes |= CurvedBy(part);
        }
    }

    /// <summary>What messages call it: "potential", "absorber" and so on.</summary>
    public string Name { get; }

    public Field Field { get; }

    public double Cutoff { get; }

    /// <summary>A bit for each level that it acts on.</summary>
    public int Levels { get; }

    /// <summary>Whether it has values only at the grid points.</summary>
    public bool IsTable { get; }

    /// <summary>Whether part of it is not a formula, and so may have no values outside the box.</summary>
    public bool IsOpaque { get; }

    public bool IsPotential => Name == "potential";

    public bool IsAbsorber => Name == "absorber";

    /// <summary>Whether it is an energy only when multiplied by the density.</summary>
    public bool MultipliesDensity => Name == "interaction";

    /// <summary>A bit for each axis along which it is not a polynomial.</summary>
    private int CurvedAxes { get; }

    /// <summary>The fields, with the values that a propagator has given to their adjustable parameters.</summary>
    public static List<AuditedField> Of(Hamiltonian hamiltonian, Propagator propagator)
    {
        List<AuditedField> fields = [];
        List<Field> known = [];
        foreach ((string name, Field field) in hamiltonian.Fields)
        {
            if (known.Contains(field))
                continue;
            known.Add(field);
            fields.Add(new AuditedField(hamiltonian, name, field, propagator));
        }
        return fields;
    }

    /// <summary>A polynomial has no feature that a grid could miss, and a table has nothing between its points.</summary>
    public bool MayBeRough(int axis) => !IsTable && (CurvedAxes >> axis & 1) == 1;

    private static Field AsSet(Field field, Propagator propagator) => field.Parameters.Count == 0
        ? field
        : Field.FromExpression(
            field.Expression.Substitute(leaf => leaf.Source is AdjustableParameter known ? propagator.GetParameter(known.Name) : leaf));

    private static int CurvedBy(Expression part)
    {
        Expression curved = part.Op == Op.Divide ? part.Arguments[1] : part;
        int axes = 0;
        for (int axis = 0; axis < Grid.MaxRank; axis++)
            axes |= curved.Uses(axis) ? 1 << axis : 0;
        return axes;
    }
}
