namespace HpcSplit.Runs.Tests.Inputs;

public class OpenSslTests
{
    [Fact]
    public void AMissingLibraryIsAnErrorThatNamesThePackage()
    {
        var missing = Assert.Throws<IOException>(() => OpenSsl.Require("checksums", ["no-such-version"]));
        Assert.Matches("checksums.*libssl3", missing.Message);
    }
}
