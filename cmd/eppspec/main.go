// Command eppspec tells whether an EPP server is correct and how fast it is.
//
// Some registries' certificates have a negative serial number, which Go would refuse to read.
//
//go:debug x509negativeserial=1
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/eppspec/eppspec/internal/files/yamlfile"
	"github.com/eppspec/eppspec/internal/render/term"
	"github.com/eppspec/eppspec/internal/version"
)

// commands is filled by the file of each command.
var commands []func() *cobra.Command

func register(command func() *cobra.Command) { commands = append(commands, command) }

func main() { os.Exit(execute()) }

func execute() (code int) {
	// Go's own exit code for a panic is 2, which here means a mistake of the user's.
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintf(os.Stderr, "eppspec: a fault in eppspec, not in the server: %s\n%s", term.EscapeLine(fmt.Sprint(cause)), debug.Stack())
			code = exitCouldNotRun
		}
	}()
	root := rootCommand()
	command, err := root.ExecuteContextC(interruptible())
	if err == nil {
		return exitOK
	}
	if command == root {
		err = withSuggestion(root, err)
	}
	exit, explicit := errors.AsType[*exitError](err)
	if !explicit {
		exit = &exitError{exitUsage, err}
	}
	if exit.code == exitUsage && readerGone(exit.cause) {
		return exitReaderGone
	}
	if exit.cause != nil {
		fmt.Fprintln(os.Stderr, "eppspec:", term.EscapeBlock(exit.cause.Error()))
	}
	return exit.code
}

// withSuggestion rewords Cobra's error for an unknown command, which has no type of its own.
func withSuggestion(root *cobra.Command, err error) error {
	var typed string
	if _, other := fmt.Sscanf(err.Error(), "unknown command %q", &typed); other != nil {
		return err
	}
	var names []string
	for _, command := range root.Commands() {
		if command.IsAvailableCommand() {
			names = append(names, command.Name())
		}
	}
	return errors.New(yamlfile.Unknown("command", typed, names))
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "eppspec",
		Short:         "Test an EPP server for conformance and speed",
		Example:       "  eppspec demo\n  eppspec run --target target.yaml --out results",
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
		// Cobra would offer words that are not close.
		DisableSuggestions: true,
	}
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, command.CommandPath())
	})
	for _, command := range commands {
		root.AddCommand(command())
	}
	addCompletions(root)
	return root
}
