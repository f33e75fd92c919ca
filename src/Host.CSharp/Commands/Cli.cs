using System.CommandLine;
using System.Text.RegularExpressions;

namespace Multipath.Simulation.Commands;

/// <summary>The command line, and its exit codes: 0 done, 2 bad input, 1 anything else.</summary>
internal static class Cli
{
    public static int Run(string[] args, TextWriter output, TextWriter errors)
    {
        var terminal = new Terminal(output, errors);
        var root = new RootCommand(
            "Predicts the multipath channel of a lander or rover from a terrain model, a site and a radio."
        )
        {
            RunCommand.Create(terminal),
            InitCommand.Create(terminal),
            CheckCommand.Create(terminal),
            InspectCommand.Create(terminal),
            SeriesCommand.Create(terminal),
            StudyCommand.Create(terminal),
            StudyCommand.CreateMerge(terminal),
            ScatterCommand.Create(terminal),
            SphereCommand.Create(terminal),
        };
        var threads = Workers.Threads;
        try
        {
            var parsed = root.Parse(
                args.Length == 0 ? ["--help"] : args,
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
            var command = parsed.CommandResult.Command;
            // The parser would take a misspelt option for a file's name.
            var stray = parsed
                .UnmatchedTokens.Concat(
                    parsed
                        .Tokens.Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument)
                        .Select(token => token.Value)
                )
                .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal))
                ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);
            var help = $"See multipath-sim {(command == root ? "" : command.Name + " ")}--help.";
            if (Array.IndexOf(args, "") is > 0 and var empty)
                throw new InputException($"the word after {args[empty - 1]} is empty. {help}");
            if (stray is not null)
                throw new InputException(
                    $"{TextFile.Quote(stray)} is not understood here.{Values.DidYouMean(stray, command.Subcommands.Select(each => each.Name).Concat(command.Options.Select(option => option.Name)))} {help}"
                );
            return parsed.Errors is [var error, ..]
                ? throw new InputException($"{Regex.Replace(error.Message, "as expected type .*", "as a whole number.")} {help}")
                : parsed.Invoke(
                    new InvocationConfiguration
                    {
                        Output = output,
                        Error = errors,
                        EnableDefaultExceptionHandler = false,
                    }
                );
        }
        catch (Exception e)
            when (e
                    is InputException
                        or UnauthorizedAccessException
                        or FileNotFoundException
                        or DirectoryNotFoundException
                        or PathTooLongException
            )
        {
            terminal.Say($"error: {e.Message}");
            return 2;
        }
        catch (Exception e)
        {
            terminal.Say(
                e switch
                {
                    IOException => $"error: {e.Message}",
                    OutOfMemoryException =>
                        "error: the machine ran out of memory. Reduce terrain.extent_m, model.accuracy or --threads.",
                    _ => $"error: Multipath has a fault. Please report it with your input.\n{e}",
                }
            );
            return 1;
        }
        finally
        {
            Workers.Threads = threads;
        }
    }
}
