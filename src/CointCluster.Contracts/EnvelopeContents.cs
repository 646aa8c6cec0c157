using CointCluster.Contracts;
using CointCluster.Core.Blocks;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Replication;
using CointCluster.Data.Stored;
using Orleans.Serialization.Configuration;

[assembly: TypeManifestProvider(typeof(EnvelopeContents))]

namespace CointCluster.Contracts;

/// <summary>The types that envelopes carry. Orleans names only allowed types on the wire, and this list spares every host from configuring it.</summary>
internal sealed class EnvelopeContents : TypeManifestProviderBase
{
    protected override void ConfigureInner(TypeManifestOptions config)
    {
        Type[] contents =
        [
            typeof(Job), typeof(Result), typeof(ReplicationJob), typeof(BlockTask), typeof(PanelShape), typeof(UnitFault), typeof(UnitFault[]),
            typeof(BlockSurvey), typeof(BlockReading), typeof(PinnedPanel),
            typeof(BatchNote), typeof(AppendReceipt), typeof(PanelSummary), typeof(PanelSummary[]), typeof(PanelDescription), typeof(TrackedModel),
            typeof(JobInfo), typeof(JobInfo[]),
        ];
        foreach (var type in contents)
            config.AddAllowedType(type);
    }
}
