//go:build unix

package cli_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestSplitRunsHaveTheSameBits(t *testing.T) {
	t.Parallel()
	s, p := newServer(t, ""), newPlace(t)
	p.copyIn(filepath.Join(repository, "examples"))
	for range 3 {
		s.worker("")
	}
	cases := []string{
		"-scenario privacy -agents 7 -delay uniform:0:5 -loss 0.2 -duplicate 0.1 -crash 2:5:9 -split 20:30",
		"-scenario sensors.yaml -trials 2",
		"-scenario privacy -graph cycle",
		"-scenario online-regression -dim 40",
		"-cost (x[0]-i)^2 -agents 5 -optimum 10 -target 0.5",
		"-scenario privacy -agents 9 -graph ring -mode barrier -compute samples:times.txt -loss 0.2 -crash 2:5:9",
		"-scenario delay -algorithm newton -mode barrier -leave 0:5:19 -leave 6:30 -available 0.8:5",
		"-scenario delay -algorithm tracking -mode async -leave 0:5:19 -leave 6:30 -available 0.8:5",
		"-scenario delay -mode bounded:2 -compute exponential:1 -rates 1:0.3 -bandwidth 500 -time 90",
		"-scenario privacy -agents 6 -mode async -compute uniform:1:2 -delay samples:times.txt -crash 2:5",
		"-scenario delay -mode async -rates 1:0.01 -algorithm admm",
		"-scenario delay -algorithm admm -loss 0.2",
		"-scenario byzantine -liars 0:9 -lie constant:nan -loss 0.1",
		"-scenario byzantine -liars 0:9 -lie alie:1 -mode async",
		"-cost '(x[0]-i)^2+(x[1]/9-1)^2+(k%7==3 && x[0]>0 ? log(-1) : 0)' -lower 0 -scale 1:9 -on-failure skip -algorithm admm",
		"-cost (x[0]-i)^2+(x[1]/1e4-1)^2 -upper 1:inf -tolerance 0.5",
		"-scenario delay -algorithm choco -mode bounded:1 -bandwidth 50",
		"-data classes.csv -batch 3 -algorithm tracking -agents 5",
		"-problem synthetic -agents 7 -algorithm fedavg -local 3 -participation 0.5 -loss 0.1 -link-noise 0.01 -export",
		"-problem synthetic -agents 7 -graph ring -algorithm adpsgd -mode async -compute exponential:1 -delay 0.5 -link-noise 0.01",
	}
	p.write("classes.csv", strings.Repeat("0.5,1,a\n-1,0.25,b\n2,-1,c\n0.1,3,b\n1,1,a\n-2,-2,c\n0,1,c\n", 6))
	p.write("times.txt", "0.3\n1.7\n0.9\n")
	// All at once, so that the jobs would mix if they could.
	var runs []*process
	for n, flags := range cases {
		p.run(fmt.Sprint(flags, " -rounds 60 -out local", n))
	}
	for n, flags := range cases {
		runs = append(runs, p.start(fmt.Sprint(flags, " -rounds 60 -nats-wait 1m -out split", n, " -nats ", s.url, " -workers ", 3-n%3)))
	}
	for n, run := range runs {
		run.expect(0)
		p.sameBits(fmt.Sprint("local", n), fmt.Sprint("split", n))
	}
	p.start("-scenario privacy -out few -nats-wait 2s -workers 4 -rounds 9 -nats "+s.url).expect(1, "-workers is 4, but 3 answered", "starling resume few")
	p.run("resume few -workers 2 -nats " + s.url)
	p.start("sweep -scenario privacy -vary l2=1,2 -nats "+s.url).expect(1, "nats-server -js")
}

func TestSplitRunOutlivesTheServerAndResumesAfterAWorker(t *testing.T) {
	long(t)
	t.Parallel()
	s, p := newServer(t, ""), newPlace(t)
	const flags = "-scenario delay -loss 0.1 -robust -rounds 12000 -every 1000"
	p.run(flags + " -out local")
	doomed, _, _ := s.worker(""), s.worker(""), s.worker("")
	run := p.start(flags + " -out split -checkpoint 1ms -nats-wait 1m -workers 3 -nats " + s.url)
	p.awaitFile("split/checkpoint/*.prev")
	s.kill()
	s.boot("store")
	saved := map[string]bool{}
	eventually(t, "progress after the restart", func() bool {
		if content, err := os.ReadFile(p.path("split/checkpoint/trial-0.ckpt")); err == nil {
			saved[string(content)] = true
		}
		return len(saved) > 2 || run.ended()
	})
	doomed.kill()
	run.expect(1, fmt.Sprintf("/%d has been silent", doomed.cmd.Process.Pid), "starling resume split")
	if status := p.summary("split").Status; status != "failed" {
		t.Errorf("status %s", status)
	}

	run = p.start("resume split -workers 2 -nats-wait 1s -pace 60s -nats " + s.url)
	before := p.read("split/checkpoint/trial-0.ckpt")
	eventually(t, "a new checkpoint", func() bool {
		content, err := os.ReadFile(p.path("split/checkpoint/trial-0.ckpt"))
		return err == nil && string(content) != before || run.ended()
	})
	s.kill()
	run.expect(1, "out of reach")
	p.start("resume split -workers 2 -nats "+s.url).expect(1, "cannot connect", "starling resume split")
	p.run("resume split")
	p.sameBits("local", "split")
}

func TestQueueSurvivesWorkersAndTheServer(t *testing.T) {
	long(t)
	t.Parallel()
	s, p := newServer(t, "", "-js"), newPlace(t)
	// Each trial takes a while, but hardly any processor time.
	p.write("cost.sh", "sleep 0.4; while read x; do echo \"$x\" | tr -d -; done\n")
	const flags = "sweep -exec 'sh cost.sh' -dim 1 -agents 2 -start 1 -rounds 4 -trials 2 -vary seed=1,2,3,4,5,6,7,8,9,10,11,12"
	local := p.start(flags + " -out local")
	run := p.start(flags + " -out queued -nats-wait 1m -nats " + s.url)
	cautious := s.worker("")
	run.await("-allow-exec")
	awaitCells := func(count int) {
		eventually(t, "cells", func() bool { return len(p.glob("queued/cells/*/summary.json")) >= count || run.ended() })
		if run.ended() {
			t.Fatalf("the sweep ended early\n%s", &run.stderr)
		}
	}
	doomed := s.worker("-allow-exec")
	awaitCells(1)
	doomed.kill()
	leaving := s.worker("-allow-exec")
	awaitCells(2)
	s.kill()
	s.boot("store")
	awaitCells(4)
	check(t, leaving.cmd.Process.Signal(syscall.SIGINT))
	leaving.expect(130)
	s.kill()
	s.boot("another-store")
	s.worker("-allow-exec")
	run.expect(0)
	local.expect(0)
	p.sameBits("local", "queued")
	if rows := len(p.table("queued/sweep.csv")["trial"]); rows != 24 {
		t.Errorf("%d rows", rows)
	}
	if strings.Contains(cautious.stderr.String(), "Taking trials") {
		t.Errorf("a worker took a command without -allow-exec:\n%s", &cautious.stderr)
	}
}

func TestQueuedJobsKeepApartAndResume(t *testing.T) {
	t.Parallel()
	s, p := newServer(t, "", "-js"), newPlace(t)
	p.copyIn(filepath.Join(repository, "examples"))
	jobs := []string{
		"sweep -scenario sensors.yaml -rounds 40 -trials 2 -vary mode=sync,async -vary step=0.1,1e9",
		"-scenario l1-regression -agents 5 -rounds 50 -trials 5",
		"sweep -problem synthetic -graph complete -rounds 30 -link-noise 0.01 -export -vary algorithm=fedavg,adpsgd",
	}
	p.start(jobs[0]+" -out queued0 -nats-wait 500ms -nats "+s.url).expect(1, "no worker", "starling resume queued0")
	if status := p.summary("queued0").Status; status != "failed" {
		t.Errorf("with no worker the status is %s", status)
	}

	p.write("other.exe", place{t, ""}.read(program)+"\x00")
	eventually(t, "the copy to be closed in every fork", func() bool { return exec.Command(p.path("other.exe")).Run() == nil })
	other := p.launch(p.path("other.exe"), "worker", "-nats", s.url)
	other.await("waiting for work")
	p.start("resume queued0 -nats-wait 2s -nats "+s.url).expect(1, "another version")
	other.await("another version")

	s.worker("")
	s.worker("")
	runs := []*process{p.start("resume queued0 -nats " + s.url)}
	for n := 1; n < len(jobs); n++ {
		runs = append(runs, p.start(fmt.Sprint(jobs[n], " -out queued", n, " -nats ", s.url)))
	}
	for n, run := range runs {
		p.run(fmt.Sprint(jobs[n], " -out local", n))
		run.expect(0)
		p.sameBits(fmt.Sprint("local", n), fmt.Sprint("queued", n))
	}
}

func TestAFailingSimulatorOnAWorkerIsNamed(t *testing.T) {
	t.Parallel()
	s, p := newServer(t, "", "-js"), newPlace(t)
	p.write("cost.sh", `n=0; while read x; do n=$((n+1)); if [ "$STARLING_AGENT$n" = 28 ]; then echo out of fuel >&2; exit 3; fi; echo 1; done`)
	s.worker("-allow-exec")
	s.worker("-allow-exec")
	for _, flags := range []string{"", "-nats " + s.url, "-workers 2 -nats " + s.url} {
		p.start("-exec 'sh cost.sh' -dim 1 -every 50 "+flags).expect(1, "agent 2 failed in round 4", "out of fuel")
	}
}
