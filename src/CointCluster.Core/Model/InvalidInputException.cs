namespace CointCluster.Core;

/// <summary>The data or the options cannot give a result. The message says why, where, and what to change.</summary>
/// <param name="message">Cause, place and remedy.</param>
public sealed class InvalidInputException(string message) : Exception(message);
