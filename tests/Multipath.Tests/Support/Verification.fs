/// Holds docs/verification.md to what the suite has just measured.
module Multipath.Tests.Verification

open System
open System.IO
open System.Text.RegularExpressions
open Expecto

/// Each number in the page's tables, with the name of its figure and whether it is that figure's limit.
/// A comment above a table makes the name from the cell's {row} and {column}; without one the row is the name.
let private stated () =
    let page = File.ReadAllText(Path.Combine(root, "docs/verification.md"))
    [ for table in Regex.Matches(page, @"(?:<!-- (.*) -->\n)?((?:^\|.*\n)+)", RegexOptions.Multiline) do
          let pattern = if table.Groups[1].Success then table.Groups[1].Value else "{row}"
          let rows =
              table.Groups[2].Value.Trim().Split '\n'
              |> Array.map (fun line -> line.Trim('|').Split '|' |> Array.map _.Trim(' ', '`'))
          for row in rows[2..] do
              for column, cell in Array.zip rows[0] row |> Array.tail do
                  if cell <> "" then
                      pattern.Replace("{row}", row[0]).Replace("{column}", column),
                      column = "Limit",
                      float (cell.Replace('−', '-')) ]

/// It must run after every other test, since they fill the figures.
let check =
    test "docs/verification states what the suite measures" {
        let cells = stated ()
        Expect.isGreaterThan cells.Length 100 "the page's figures"
        let wrong =
            [ for name, isLimit, value in cells do
                  match figures.TryGetValue name with
                  | false, _ -> $"{name}: the suite has no such figure"
                  | true, (worst, limit) ->
                      let found = if isLimit then limit else worst
                      // The page has two figures, and an error far under its limit is rounding that differs between machines.
                      let isNoise = not isLimit && max worst value <= 0.01 * limit
                      if not (isNoise || relative found value <= 0.06) then
                          $"{name}: the page has {value}, and the suite {found:G3}" ]
        Expect.isEmpty wrong (String.Join('\n', wrong))
    }
