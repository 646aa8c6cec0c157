namespace CointCluster.Core.Estimators;

/// <summary>The tests of slopes beside Wald's. An estimator calls those that it has: an estimate then runs them, and a simulation measures them.</summary>
internal interface ISlopeTests
{
    /// <summary>The tests in error-correction form, which survive persistent errors.</summary>
    void Robust();

    /// <summary>Pedroni's sum of the units' t ratios, for slopes that each come from one unit's series alone.</summary>
    void GroupT();
}

/// <summary>What an estimator may assume beyond cointegration. It calls those that it does: an estimate then checks them.</summary>
internal interface IAssumptions
{
    void IntegratedRegressors();

    /// <summary>Checks that the means over units leave the errors independent.</summary>
    void IndependentErrors();
}
