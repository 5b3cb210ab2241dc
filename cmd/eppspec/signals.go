package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// sameInterrupt is the time within which a repeat counts as the first signal:
// wrappers such as timeout signal both the program and its process group.
const sameInterrupt = 200 * time.Millisecond

// interruptible returns a context that ends at the first interrupt, which starts
// clean-up. A second one ends the program. That cannot be left to the default
// action, since Ginkgo catches signals too.
func interruptible() context.Context {
	// A reader that has gone, as after "| head", must not cut clean-up short.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(interrupts, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		cause := <-interrupts
		first := time.Now()
		cancel(fmt.Errorf("%v signal received: %w", cause, context.Canceled))
		for received := range interrupts {
			if received != syscall.SIGHUP && time.Since(first) > sameInterrupt {
				fmt.Fprintln(os.Stderr, "eppspec: interrupted again; if objects are left on the server, eppspec cleanup removes them")
				os.Exit(exitInterrupted)
			}
		}
	}()
	return ctx
}

// exitReaderGone is what a shell shows for a program that a closed pipe has ended.
const exitReaderGone = 141

// readerGone reports whether err comes from writing results that nobody reads.
func readerGone(err error) bool {
	failure, ok := errors.AsType[*fs.PathError](err)
	return ok && failure.Path == os.Stdout.Name() && errors.Is(failure, syscall.EPIPE)
}
