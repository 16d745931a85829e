using System.Reflection;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace HpcSplit.Architecture.Tests;

/// <summary>One type's use of a type in another layer.</summary>
internal sealed record Use(Declaration User, Declaration Used)
{
    public override string ToString() => $"{User.Layer}/{User.Name} uses {Used.Layer}/{Used.Name}";
}

/// <summary>Which layers use which, as ArchUnitNET finds in the compiled code. A type belongs to the layer of its folder.</summary>
internal sealed class LayerGraph
{
    private readonly ILookup<(string Project, string Type), Declaration> _declared;

    /// <param name="projects">Their folders in the repository.</param>
    public LayerGraph(params string[] projects)
    {
        Declarations = [.. projects.SelectMany(Declaration.In).Distinct()];
        _declared = Declarations.ToLookup(declaration => (declaration.Layer.Project, declaration.FullName));
        var assemblies = Array.ConvertAll(projects, project => System.Reflection.Assembly.Load(Path.GetFileName(project)));
        IEnumerable<Use> uses =
            from type in new ArchLoader().LoadAssemblies(assemblies).Build().Types
            from user in DeclarationsOf(type)
            from dependency in type.Dependencies
            from target in WithArguments(dependency.Target, dependency.TargetGenericArguments)
            from used in DeclarationsOf(target)
            where user.Layer != used.Layer
            select new Use(user, used);
        Uses = [.. uses.Distinct()];
    }

    public IReadOnlyList<Declaration> Declarations { get; }

    public IReadOnlyList<Use> Uses { get; }

    /// <summary>The uses that lie on a cycle of layers.</summary>
    public IEnumerable<Use> Cyclic()
    {
        ILookup<Layer, Layer> used = Uses.Select(use => (From: use.User.Layer, To: use.Used.Layer)).Distinct()
            .ToLookup(edge => edge.From, edge => edge.To);
        return Uses.Where(use => Reachable(use.Used.Layer, layer => used[layer]).Contains(use.User.Layer));
    }

    /// <summary>The start, and all that can be reached from it.</summary>
    public static HashSet<T> Reachable<T>(T start, Func<T, IEnumerable<T>> next)
    {
        HashSet<T> seen = [];
        var waiting = new Stack<T>([start]);
        while (waiting.TryPop(out T item))
        {
            if (!seen.Add(item))
                continue;
            foreach (T other in next(item))
                waiting.Push(other);
        }
        return seen;
    }

    private static IEnumerable<IType> WithArguments(IType type, IEnumerable<GenericArgument> arguments) =>
        arguments.SelectMany(argument => WithArguments(argument.Type, argument.GenericArguments)).Prepend(type);

    /// <summary>Those of the outermost type, without a count of type parameters or the marks of an array, pointer or reference.</summary>
    private IEnumerable<Declaration> DeclarationsOf(IType type) => type.IsGenericParameter || type.Assembly is null
        ? []
        : _declared[(new AssemblyName(type.Assembly.FullName).Name, type.FullName.Split('+', '/', '`', '[', '*', '&')[0])];
}
