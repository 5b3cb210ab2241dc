package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/eppspec/eppspec/internal/baseline"
	"github.com/eppspec/eppspec/internal/console"
	"github.com/eppspec/eppspec/internal/plaintext"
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
	command.Flags().StringVar(&out, "out", "", "write the result and its reports to this `folder`")
	baselines.register(command)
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

// baselineFlags are the flags that run and report share.
type baselineFlags struct {
	read, write string
	known       *baseline.Baseline
}

func (f *baselineFlags) register(command *cobra.Command) {
	command.Flags().StringVar(&f.read, "baseline", "", "excuse the known failures that this `file` lists")
	command.Flags().StringVar(&f.write, "write-baseline", "", "list the failures in this baseline `file`, keeping the reasons that it has")
}

// load finds a mistake in either file before a run is spent on it.
func (f *baselineFlags) load() (err error) {
	if f.read != "" {
		f.known, err = baseline.Load(f.read)
	}
	if f.write != "" && err == nil {
		_, err = baseline.Existing(f.write)
	}
	return err
}

func (f *baselineFlags) apply(result *report.Result) error {
	if result.Kind != report.KindConformance && f.read+f.write != "" {
		return errors.New("a baseline belongs to a conformance result, not to a load")
	}
	if f.known != nil {
		f.known.Apply(result)
	}
	if f.write == "" {
		return nil
	}
	count, err := baseline.Write(f.write, result)
	if err == nil {
		fmt.Fprintf(os.Stderr, "%s lists %s\n", plaintext.Line(f.write), console.Count(count, "known failure"))
	}
	return err
}
