using System.Text;

namespace CointCluster.Cli;

internal static class Program
{
    private static async Task<int> Main(string[] args)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = utf8;
        var output = new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16);
        var session = new Session(new Terminal(Console.OpenStandardInput, output, Console.Error, !Console.IsErrorRedirected));
        var code = await CommandLine.RunAsync(args, session);
        await session.Flush();
        return code;
    }
}
