// Usage: HpcSplit.TestHost TESTS.dll WORD...
// Runs the tests whose name or traits (as Name=Value) hold any of the words, and none of those that start with '-'.
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using HpcSplit.TestHost;
using Xunit.Abstractions;
using Xunit.Sdk;

string path = Path.GetFullPath(args[0]);
string[] unwanted = [.. args.Skip(1).Where(word => word.StartsWith('-')).Select(word => word[1..])];
string[] wanted = [.. args.Skip(1).Where(word => !word.StartsWith('-'))];

// The tests' own list of dependencies has the native libraries of every platform.
var resolver = new AssemblyDependencyResolver(path);
AssemblyLoadContext.Default.Resolving += (context, name) =>
    resolver.ResolveAssemblyToPath(name) is string found ? context.LoadFromAssemblyPath(found) : null;
AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) =>
    resolver.ResolveUnmanagedDllToPath(name) is string found ? NativeLibrary.Load(found) : 0;
Assembly tests = AssemblyLoadContext.Default.LoadFromAssemblyPath(path);

// Now, since a test on Windows may move this process to another console.
Console.SetOut(new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true });

using var listener = new Listener();
using var framework = new XunitTestFramework(listener);
framework.GetDiscoverer(Reflector.Wrap(tests)).Find(includeSourceInformation: false, listener, listener);
listener.Wait();

ITestCase[] allowed = [.. listener.Found.Where(test => !unwanted.Any(Description(test).Contains))];
foreach (string word in wanted.Where(word => !allowed.Any(test => Description(test).Contains(word))))
    listener.Fail($"No test matches {word}.");
framework.GetExecutor(tests.GetName()).RunTests(allowed.Where(test => wanted.Any(Description(test).Contains)), listener, listener);
listener.Wait();

Console.WriteLine($"{listener.Passed} passed, {listener.Failed} failed");
return listener.Failed == 0 ? 0 : 1;

static string Description(ITestCase test) =>
    string.Join(' ', test.Traits.SelectMany(trait => trait.Value.Select(value => $"{trait.Key}={value}")).Prepend(test.DisplayName));
