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
        var silo = new LazySilo();
        var code = await CommandLine.RunAsync(args, new Terminal(Console.OpenStandardInput, output, Console.Error, !Console.IsErrorRedirected), silo.Start);

        // The silo holds nothing that outlives the process, so it is not worth a graceful stop.
        silo.Flush();
        return code;
    }
}
