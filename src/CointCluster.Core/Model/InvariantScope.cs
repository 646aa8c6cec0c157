using System.Globalization;

namespace CointCluster.Core;

/// <summary>A scope in which numbers in text are written alike, whatever the culture of the program that uses the library.</summary>
internal sealed class InvariantScope : IDisposable
{
    private readonly CultureInfo _callers = CultureInfo.CurrentCulture;

    public InvariantScope() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    public void Dispose() => CultureInfo.CurrentCulture = _callers;
}
