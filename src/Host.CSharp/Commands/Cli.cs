using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Multipath.Simulation.Commands;

/// <summary>The command line, and its exit codes: 0 done, 2 bad input, 1 anything else.</summary>
internal static class Cli
{
    private const string Description =
        "Predicts the multipath channel of a lander or rover from a terrain model, a site and a radio."
        + "\n\nExample:\n  multipath-sim init lander.toml\n  multipath-sim run lander.toml --out results";

    public static int Run(string[] args, TextWriter output, TextWriter errors)
    {
        var terminal = new Terminal(output, errors);
        var threads = Workers.Threads;
        try
        {
            var invocation = new InvocationConfiguration
            {
                Output = output,
                Error = errors,
                EnableDefaultExceptionHandler = false,
            };
            return Parse(Root(terminal), args).Invoke(invocation);
        }
        catch (Exception e)
        {
            return Report(terminal, e);
        }
        finally
        {
            Workers.Threads = threads;
        }
    }

    private static RootCommand Root(Terminal terminal) =>
        new(Description)
        {
            RunCommand.Create(terminal),
            CoverageCommand.Create(terminal),
            InitCommand.Create(terminal),
            CheckCommand.Create(terminal),
            InspectCommand.Create(terminal),
            SeriesCommand.Create(terminal),
            StudyCommand.Create(terminal),
            StudyCommand.CreateMerge(terminal),
            ScatterCommand.Create(terminal),
            SphereCommand.Create(terminal),
        };

    private static ParseResult Parse(RootCommand root, string[] args)
    {
        var parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        var command = parsed.CommandResult.Command;
        var help = $"See multipath-sim {(command == root ? "" : command.Name + " ")}--help.";

        var empty = Array.IndexOf(args, "");
        if (empty > 0)
            throw new InputException($"the word after {args[empty - 1]} is empty. {help}");
        if (Stray(parsed) is { } stray)
        {
            var known = command.Subcommands.Select(each => each.Name).Concat(command.Options.Select(option => option.Name));
            throw new InputException($"{TextFile.Quote(stray)} is not understood here.{Values.DidYouMean(stray, known)} {help}");
        }
        if (parsed.Errors.Count > 0)
            throw new InputException(
                $"{Regex.Replace(parsed.Errors[0].Message, "as expected type .*", "as a whole number.")} {help}"
            );
        return parsed;
    }

    /// <summary>A word that has no place. The parser would take a misspelt option for a file's name.</summary>
    private static string? Stray(ParseResult parsed)
    {
        var arguments = parsed.Tokens.Where(token => token.Type == TokenType.Argument).Select(token => token.Value);
        var misspelt = parsed
            .UnmatchedTokens.Concat(arguments)
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal));
        return misspelt ?? (parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null);
    }

    /// <summary>Gives one message for a failure, and returns the exit code.</summary>
    private static int Report(Terminal terminal, Exception failure)
    {
        var isBadInput =
            failure
            is InputException
                or UnauthorizedAccessException
                or FileNotFoundException
                or DirectoryNotFoundException
                or PathTooLongException;
        var message = WriteFailure.Explain(failure)
            ?? failure switch
            {
                _ when isBadInput => failure.Message,
                IOException => failure.Message,
                OutOfMemoryException => "the machine ran out of memory. Reduce terrain.extent_m, model.accuracy or --threads.",
                _ => $"Multipath has a fault. Please report it with your input.\n{failure}",
            };
        try
        {
            terminal.Say($"error: {message}");
        }
        catch (Exception e) when (WriteFailure.Explain(e) is not null)
        {
            // Standard error goes to the same full disk, so only the exit code can tell.
        }
        return isBadInput ? 2 : 1;
    }
}
