package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/eppspec/eppspec/report"
)

func init() { register(reportCommand) }

func reportCommand() *cobra.Command {
	var out string
	var baselines baselineFlags
	command := &cobra.Command{
		Use:   "report [--out DIR] RESULT...",
		Short: "Show a saved result again, and remake its reports",
		Long: "Prints the summary of a saved result and, with --out, writes every report again.\n" +
			"RESULT is an output folder or its result.json. The exit code is 0 whatever the verdict.",
		Example: "  eppspec report results\n  eppspec report --out again results/result.json\n  eppspec report --write-baseline known.yaml results",
		Args:    needArgs(1, -1, "a RESULT: an output folder or its result.json"),
		RunE: func(_ *cobra.Command, paths []string) error {
			if err := baselines.load(); err != nil {
				return err
			}
			result, err := openMerged(paths)
			if err != nil {
				return err
			}
			if err := baselines.apply(result); err != nil {
				return err
			}
			if out != "" {
				if err := report.Save(out, result); err != nil {
					return err
				}
			}
			return report.WriteSummary(os.Stdout, result, useColour(os.Stdout))
		},
	}
	command.Flags().StringVar(&out, "out", "", "write the result and its reports to this `DIR`")
	baselines.add(command)
	return command
}

func openMerged(paths []string) (*report.Result, error) {
	if len(paths) > 1 {
		return nil, errors.New("give one result")
	}
	return report.Open(paths[0])
}

// needArgs checks the number of arguments, and says what they are. A negative most means any number.
func needArgs(least, most int, what string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("%s needs %s; see %s --help", command.Name(), what, command.CommandPath())
		}
		return nil
	}
}
