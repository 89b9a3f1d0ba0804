//go:build unix

package main

import (
	"fmt"
	"net"
	"os/exec"
	"time"
)

// split measures what a round costs extra when two workers on this machine share the agents.
func (b *bench) split() error {
	if _, err := exec.LookPath("nats-server"); err != nil {
		fmt.Println("\nThe table of split runs needs nats-server.")
		return nil
	}
	address, err := freeAddress()
	if err != nil {
		return err
	}
	host, port, _ := net.SplitHostPort(address)
	for _, cmd := range []*exec.Cmd{
		exec.Command("nats-server", "-a", host, "-p", port),
		exec.Command(b.program, "worker", "-nats", address),
		exec.Command(b.program, "worker", "-nats", address),
	} {
		if err := cmd.Start(); err != nil {
			return err
		}
		defer func() {
			_ = cmd.Process.Kill()
			_ = cmd.Wait()
		}()
		time.Sleep(time.Second) // for the server to listen
	}
	heading("Graph", "Arcs between the workers", "One process, µs a round", "Two workers", "Extra")
	for _, c := range []struct {
		graph                string
		agents, rounds, arcs int
	}{{"ring", 10, 10_000, 4}, {"ring", 10_000, 800, 4}, {"complete", 100, 500, 5000}} {
		flags := ring(c.agents, c.rounds) + " -graph " + c.graph
		m, err := b.medians(b.step(flags), b.step(flags+" -workers 2 -nats "+address))
		if err != nil {
			return err
		}
		local, split := m[0]*float64(c.agents)/1000, m[1]*float64(c.agents)/1000
		fmt.Printf("| %s of %d | %d | %.0f | %.0f | %.0f |\n", c.graph, c.agents, c.arcs, local, split, split-local)
	}
	return nil
}
