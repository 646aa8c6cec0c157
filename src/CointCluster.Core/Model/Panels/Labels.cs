namespace CointCluster.Core;

/// <summary>One of a unit's columns, some periods back.</summary>
internal readonly record struct LagTerm(int Variable, int Lag);

/// <summary>The names that results and messages use.</summary>
/// <param name="Regressors">The other integrated variables.</param>
/// <param name="Equation">For a structural VAR, whose variables are all of the responses and regressors: the formula's right-hand side.</param>
internal sealed record Labels(string[] Units, string[] Responses, string[] Regressors, string[] Dummies, LagTerm[]? Equation = null)
{
    public static readonly string[] TrendNames = ["constant", "trend"];

    /// <summary>The variables' names, in the order of a unit's columns.</summary>
    public string[] Variables => [.. Regressors, .. Responses, .. Dummies];

    public string Response => string.Join(" + ", Responses);

    public string Formula => $"{Response} ~ {string.Join(" + ", Equation?.Select(Name) ?? Regressors)}".TrimStart();

    public string Name(LagTerm term) => term.Lag == 0 ? Variables[term.Variable] : $"lag({Variables[term.Variable]}, {term.Lag})";

    /// <summary>The terms equation by equation, as in <c>y1:x</c> if there are several.</summary>
    public string[] InEachEquation(string[] terms) =>
        Responses.Length == 1 ? terms : [.. from response in Responses from term in terms select $"{response}:{term}"];
}
