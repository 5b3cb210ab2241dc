package runner

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/load/pace"
	"github.com/eppspec/eppspec/internal/render/term"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/scenario/match"
)

// runProgram plays a run step. A program that fails blocks the case: it says nothing of the server.
func (s *script) runProgram(ctx context.Context, step *scenario.Step, before snapshots) ([]finding, error) {
	words, err := s.words(step.Run)
	if err != nil {
		return nil, err
	}
	undo, err := s.words(step.Undo)
	if err != nil {
		return nil, err
	}
	// A program that fails may have done part of its work, so the undo is due from here on.
	if undo != nil {
		s.play.undos = append(s.play.undos, undo)
	}
	s.play.ranProgram = true
	if err := s.play.execute(ctx, words); err != nil {
		return nil, fmt.Errorf("%s: %w", step.Position, err)
	}
	return s.readBackAlone(ctx, step, before)
}

func (s *script) words(texts []scenario.Text) (words []string, err error) {
	for i := range texts {
		value, err := s.value(&texts[i])
		if err != nil {
			return nil, err
		}
		words = append(words, value.Text)
	}
	return words, nil
}

// undoPrograms comes before the objects are removed, since what a program did may bar that.
func (p *play) undoPrograms(ctx context.Context) {
	for _, words := range slices.Backward(p.undos) {
		if err := p.execute(ctx, words); err != nil {
			p.runner.note(p.client.Secrets.Text(fmt.Sprintf("%s could not undo a run step: %v", p.scenario.ID, err)))
		}
	}
}

// execute runs the target's command that the first word names. No shell sees the others.
func (p *play) execute(ctx context.Context, words []string) error {
	target, name := p.client.Target, words[0]
	line := slices.Concat(target.Commands[name], words[1:])
	limited, cancel := context.WithTimeout(ctx, target.Timeout)
	defer cancel()
	var output firstBytes
	program := exec.CommandContext(limited, line[0], line[1:]...) //nolint:gosec // the user's target names the program
	program.Dir, program.Stdout, program.Stderr = filepath.Dir(target.File()), &output, &output
	// A child that the program leaves running must not hold the case up.
	program.WaitDelay = time.Second
	began := time.Now()
	err := program.Run()
	p.transcribeProgram(words, output, began)
	p.scope.ExpectMessages()
	p.scope.ForgetInfos()
	switch {
	case err == nil, errors.Is(err, exec.ErrWaitDelay):
		pace.Sleep(ctx, p.client.ReadLag())
		return nil
	case errors.Is(limited.Err(), context.DeadlineExceeded):
		return fmt.Errorf("the command %s did not end within the target's timeout of %s", name, target.Timeout)
	case len(output) == 0:
		return fmt.Errorf("the command %s failed: %w", name, err)
	}
	const quoted = 500
	printed := strings.Join(strings.Fields(p.client.Secrets.Text(string(output))), " ")
	return fmt.Errorf("the command %s failed: %w: %s", name, err, match.Clip(printed, quoted))
}

// transcribeProgram shows a program's arguments as a request, and its output as the reply.
func (p *play) transcribeProgram(words []string, output []byte, began time.Time) {
	// Masking comes first, since quoting may break a secret up.
	masked := make([]string, len(words))
	for i, word := range words {
		masked[i] = p.client.Secrets.Text(word)
	}
	exchange := &client.Exchange{
		Account: &client.Account{}, Request: []byte("$ " + term.Command(masked...)), Frame: output, Sent: began, Received: time.Now(),
	}
	p.transcript = append(p.transcript, transcribed{exchange: exchange.Abridged(), purpose: p.purpose, stage: "program of " + p.stage.Name})
}

// firstBytes keeps the start of what is written to it.
type firstBytes []byte

func (b *firstBytes) Write(data []byte) (int, error) {
	const kept = 64 << 10
	*b = append(*b, data[:min(len(data), kept-len(*b))]...)
	return len(data), nil
}
