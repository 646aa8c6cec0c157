using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CointCluster.Data.Options;
using Orleans.Connections.Security;

namespace CointCluster.Client;

/// <summary>The PEM files for mutual TLS. Whoever holds a certificate from the authority may join or call the cluster.</summary>
/// <param name="Certificate">This side's certificate.</param>
/// <param name="Key">The certificate's private key, not encrypted.</param>
/// <param name="Authority">The certificates that the other side's must descend from. The machine's own roots do not count.</param>
public sealed record ClusterTls(string Certificate, string Key, string Authority)
{
    /// <summary>Adds the three options of TLS to a set. The flag gives null if none is given.</summary>
    internal static Flag<ClusterTls?> Flags(OptionSet options)
    {
        var certificate = options.Text("--tls-certificate", "FILE", "For mutual TLS: this side's certificate, as PEM.");
        var key = options.Text("--tls-key", "FILE", "Its private key.");
        var authority = options.Text("--tls-ca", "FILE", "The authority that signed both sides.");
        return arguments => (certificate(arguments), key(arguments), authority(arguments)) switch
        {
            (null, null, null) => null,
            ({ } own, { } secret, { } root) => new ClusterTls(own, secret, root),
            _ => throw new InvalidInputException("Mutual TLS needs all of `--tls-certificate`, `--tls-key` and `--tls-ca`. Give the rest."),
        };
    }

    internal X509Certificate2 LoadCertificate() => Reading($"`--tls-certificate {Certificate}` with `--tls-key {Key}`", () =>
    {
        // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
        using var pem = X509Certificate2.CreateFromPemFile(Certificate, Key);
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
    });

    /// <summary>Reads the PEM files now, so that a fault in them is reported before any connection is tried.</summary>
    internal Action<TlsOptions> Load()
    {
        var own = LoadCertificate();
        var roots = Reading($"`--tls-ca {Authority}`", () =>
        {
            var found = new X509Certificate2Collection();
            found.ImportFromPemFile(Authority);
            return found.Count > 0 ? found : throw new CryptographicException("It holds no certificate");
        });

        // Silos are reached by changing addresses, so the authority's signature is the identity, and names are not compared.
        bool IsOurs(X509Certificate2? certificate, X509Chain? presented, SslPolicyErrors errors)
        {
            using var chain = new X509Chain();
            (chain.ChainPolicy.TrustMode, chain.ChainPolicy.RevocationMode) = (X509ChainTrustMode.CustomRootTrust, X509RevocationMode.NoCheck);
            chain.ChainPolicy.DisableCertificateDownloads = true;
            chain.ChainPolicy.CustomTrustStore.AddRange(roots);
            return certificate is not null && chain.Build(certificate);
        }

        ModelOptions.Require(
            IsOurs(own, null, default),
            $"`--tls-certificate {Certificate}` has expired, or is not signed by `--tls-ca {Authority}`. Issue a new one from that authority.");
        return options =>
        {
            (options.LocalCertificate, options.RemoteCertificateValidation) = (own, IsOurs);
            options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
            options.OnAuthenticateAsClient = (_, ssl) => ssl.TargetHost = "cointcluster";
        };
    }

    private static T Reading<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InvalidInputException(
                $"{what} cannot be read ({error.Message.TrimEnd('.')}). Give PEM files, as deploy/make-certificates.sh writes them.");
        }
    }
}
