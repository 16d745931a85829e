using System.Runtime.InteropServices;
using Mono.Cecil;

namespace HpcSplit.Architecture.Tests;

/// <summary>
/// The engine must compile ahead of time. The SDK's analyzer of that would trace every value through the generated
/// codelets, for longer than all other analyzers together. This is stricter: no call that it could warn of may be there.
/// </summary>
public class ReflectionTests
{
    private static readonly string[] s_marks =
    [
        "RequiresUnreferencedCodeAttribute", "RequiresDynamicCodeAttribute", "RequiresAssemblyFilesAttribute",
        "DynamicallyAccessedMembersAttribute",
    ];

    [Fact]
    public void TheEngineCallsNothingThatNeedsReflectionOrAJit() => Assert.Empty(SuspectCalls(typeof(Propagator)));

    [Fact]
    public void SuchCallsAreFound()
    {
        Assert.NotEmpty(Reflect<object>(typeof(int)));
        Assert.Superset(
            new HashSet<string> { "Type.MakeGenericType", "Type.GetMethods", "Lazy`1..ctor", "Assembly.get_Location" },
            SuspectCalls(typeof(ReflectionTests)));
    }

    private static object[] Reflect<T>(Type type) =>
        [typeof(List<>).MakeGenericType(type), type.GetMethods(), new Lazy<T>(), type.Assembly.Location];

    private static HashSet<string> SuspectCalls(Type inAssembly)
    {
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(RuntimeEnvironment.GetRuntimeDirectory());
        resolver.AddSearchDirectory(Path.GetDirectoryName(inAssembly.Assembly.Location));
        using var module = ModuleDefinition.ReadModule(inAssembly.Assembly.Location, new() { AssemblyResolver = resolver });
        IEnumerable<MethodReference> calls = module.GetMemberReferences().OfType<MethodReference>();
        return [.. calls.Where(call => !call.DeclaringType.IsArray && IsSuspect(call))
            .Select(call => $"{call.DeclaringType.Name}.{call.Name}")];
    }

    private static bool IsSuspect(MethodReference call)
    {
        MethodDefinition method = call.Resolve();
        TypeDefinition type = method.DeclaringType;

        // What a type such as Lazy<T> asks of T is met by any type that is named.
        IEnumerable<GenericParameter> open = type.GenericParameters
            .Where(parameter => ((GenericInstanceType)call.DeclaringType).GenericArguments[parameter.Position].IsGenericParameter);
        ICustomAttributeProvider[] parts =
        [
            method, .. method.Parameters, .. method.GenericParameters, .. open,
            .. type.Properties.Where(property => property.GetMethod == method || property.SetMethod == method),
        ];
        return type.FullName == "System.Reflection.Assembly"
            || type.CustomAttributes.Any(mark => mark.AttributeType.Name.StartsWith("Requires", StringComparison.Ordinal))
            || parts.SelectMany(part => part.CustomAttributes).Any(mark => s_marks.Contains(mark.AttributeType.Name));
    }
}
