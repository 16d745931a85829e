using HpcSplit.Fields;

namespace HpcSplit.Tests;

public class UnitSystemTests
{
    // The tables of CODATA 2022, for what is derived here.
    [Theory]
    [InlineData("hbar", 1.054571817646e-34)]
    [InlineData("hartree", 4.3597447222060e-18)]
    [InlineData("hartree/eV", 27.211386245981)]
    [InlineData("hbar/hartree", 2.4188843265864e-17)]
    [InlineData("eps0", 8.8541878188e-12)]
    [InlineData("mu0", 1.25663706127e-6)]
    [InlineData("muB", 9.2740100657e-24)]
    [InlineData("mp/me", 1836.152673426)]
    [InlineData("me/amu", 5.485799090441e-4)]
    [InlineData("mn/amu", 1.00866491606)]
    public void DerivedConstantsAreThoseOfCodata(string text, double expected) =>
        Assert.Equal(1, Formula.RealConstant(text, UnitSystem.SI.Constants) / expected, 2e-11);

    [Theory]
    [InlineData("eV*fs/hbar")]
    [InlineData("kB*nK/(hbar*kHz)")]
    [InlineData("amu*um^2/(hbar*ms)")]
    [InlineData("muB*gauss/meV")]
    [InlineData("qe^2/(eps0*hbar*c0)")]
    [InlineData("qe*volt/joule*mu0*muB/(tesla*angstrom^3)")]
    public void APureNumberIsTheSameInEverySystem(string text) =>
        Assert.Equal(1, Formula.RealConstant(text, UnitSystem.Atomic.Constants) / Formula.RealConstant(text, UnitSystem.SI.Constants), 3e-15);

    [Fact]
    public void AtomicUnitsAreExactlyOne() =>
        Assert.All(["hbar", "me", "qe", "bohr", "hartree"], (string name) => Assert.Equal(1, UnitSystem.Atomic.Constants[name]));
}
