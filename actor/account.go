package actor

import "slices"

// Account is how one agent has spent its time. Steps, Clock, Waited and Timeline are kept only if steps take time.
type Account struct {
	Steps         int64
	Clock, Waited float64
	// Delay and Staleness are the agent's parts of the sums in Counts. Used counts the messages in the second.
	Delay, Staleness float64
	Used             int64
	// Timeline is the first few rounds of the first few agents, in trial 0.
	Timeline []Span
}

func (a *agent) account() Account {
	traffic := &a.links.traffic
	account := Account{Delay: traffic.Delay.Sum, Staleness: traffic.Staleness.Sum, Used: traffic.Staleness.Count()}
	if w := a.watch; w != nil {
		account.Steps, account.Clock, account.Waited = w.steps, w.now, w.waited
		if w.timeline != nil {
			account.Timeline = w.timeline.spans
		}
	}
	return account
}

// Join makes s the snapshot that one swarm would give in place of these parts, to the bit.
// They must stand at one round, in the agents' order.
func (s *Snapshot) Join(parts []*Snapshot) {
	*s = Snapshot{Round: parts[0].Round, Estimates: s.Estimates[:0], LostShares: s.LostShares[:0], History: s.History[:0], Accounts: s.Accounts[:0]}
	for _, part := range parts {
		s.Estimates = append(s.Estimates, part.Estimates...)
		s.LostShares = append(s.LostShares, part.LostShares...)
		s.History = append(s.History, part.History...)
		s.Accounts = append(s.Accounts, part.Accounts...)
		s.Time, s.Bits = max(s.Time, part.Time), s.Bits+part.Bits
		s.Add(&part.Counts)
	}
	s.sumAccounts()
}

// sumAccounts adds up, in the agents' order, the figures that are not whole numbers.
func (s *Snapshot) sumAccounts() {
	if len(s.Accounts) == 0 {
		return
	}
	var total Account
	for n := range s.Accounts {
		a := &s.Accounts[n]
		total.Clock, total.Waited = total.Clock+a.Clock, total.Waited+a.Waited
		total.Delay, total.Staleness = total.Delay+a.Delay, total.Staleness+a.Staleness
	}
	s.Delay.Sum, s.Staleness.Sum, s.Waiting = total.Delay, total.Staleness, total.WaitingShare()
}

// WaitingShare is the share of the agent's time that it spent waiting.
func (a *Account) WaitingShare() float64 {
	if a.Waited == 0 {
		return 0
	}
	return a.Waited / a.Clock
}

// tellTime sets the figures of the snapshot that follow from the round and the accounts.
func (s *Swarm) tellTime(round int) {
	now := &s.snapshot
	now.Round, now.Time, now.Bits = round, float64(round)*s.cfg.RoundTime(), float64(now.Sent)*s.messageBits
	for n := range now.Glances {
		g := &now.Glances[n]
		if g.Time = float64(g.Round) * s.cfg.RoundTime(); s.waits() {
			g.Time = slices.Max(g.clocks)
		}
	}
	if now.sumAccounts(); s.waits() {
		now.Time = 0
		for n := range now.Accounts {
			now.Time = max(now.Time, now.Accounts[n].Clock)
		}
	}
}
