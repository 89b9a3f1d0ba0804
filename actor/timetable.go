package actor

import (
	"math"
	"slices"

	"example.com/starling/internal/numeric"
	"example.com/starling/network"
)

// timetable spares Sync the links' state in most rounds, since with it many agents no longer fit the cache.
// A message's fate does not depend on its values, so the fates of many rounds are drawn at once.
// The values stay with their senders, who keep each for loan rounds longer.
type timetable struct {
	// ages says how old each link's newest message is, round by round from the time first.
	ages  []uint8
	first int
	// These have a row of links for each of the last or next loan + 1 rounds.
	lent        [][]float64 // by the time of sending
	arrivals    []arrivals  // by the time of arrival
	loan, links int
}

// arrivals counts the messages that a link delivers at one time, and has the delay of the newest.
type arrivals struct{ count, delay uint8 }

// unheard is the age on a link that has delivered nothing.
const unheard = math.MaxUint8

// longestLoan is a round more than any delay, or 0 if the trial cannot follow a timetable.
func (s *Swarm) longestLoan() int {
	const longestDelay = 32
	cfg, faults := &s.cfg, &s.cfg.Faults
	newestSuffices := s.sizes.Share == 0 && !cfg.Method.Needs.Neighbours && cfg.Defence.Limit == nil
	allSpeak := len(faults.Crashes)+len(faults.Leaves)+len(faults.Liars) == 0 && faults.Availability.Share() == 1 && cfg.Mixing.Pass() == 0
	asSent := faults.Noise == 0 && faults.Duplicate == 0 && cfg.Method.SendTo == nil
	if !s.linked || !s.wholeRounds() || !newestSuffices || !allSpeak || !asSent || faults.Longest() > longestDelay {
		return 0
	}
	return int(math.Ceil(faults.Longest())) + 1
}

func newTimetable(loan, links int) *timetable {
	return &timetable{lent: make([][]float64, (loan+1)*links), arrivals: make([]arrivals, (loan+1)*links), loan: loan, links: links}
}

// row is where a time begins in lent and arrivals.
func (t *timetable) row(time int) int { return time % (t.loan + 1) * t.links }

// shifted is the row so many rounds after another, found without a division.
func (t *timetable) shifted(row, rounds int) int {
	if row += rounds * t.links; row < 0 {
		return row + len(t.lent)
	} else if row >= len(t.lent) {
		return row - len(t.lent)
	}
	return row
}

// foresee draws the fates of the next rounds, and counts them. It stops at the barrier, where the counts are read.
func (a *agent) foresee() {
	const mostRounds = 64
	l, t := a.links, a.timetable
	rounds := min(mostRounds, a.order.to-a.round)
	t.first, t.ages = a.round, append(t.ages[:0], make([]uint8, rounds*t.links)...)
	for r := range rounds {
		time := a.round + r
		w, now, row := a.order.round(time+1).weights, float64(time), t.row(time)
		for n := range l.inlets {
			in := &l.inlets[n]
			if w.Column[l.firstArc+n] != 0 {
				if _, arrival, arrives := l.launch(in, time+1, now, now); arrives {
					due := &t.arrivals[t.shifted(row, int(arrival)-time)+n]
					due.count, due.delay = due.count+1, uint8(arrival-now)
				}
			}
			if due := &t.arrivals[row+n]; due.count > 0 {
				l.traffic.Delivered += int64(due.count)
				in.newestSent, due.count = max(in.newestSent, now-float64(due.delay)), 0
			}
			if t.ages[r*t.links+n] = unheard; in.newestSent >= 0 {
				t.ages[r*t.links+n] = uint8(min(int(now-in.newestSent), unheard-1))
				if w.Row[l.firstArc+n] != 0 {
					l.traffic.Staleness.observe(now - in.newestSent)
				}
			}
		}
	}
}

// gatherLate takes the round's packets, and mixes the newest messages to have arrived.
func (a *agent) gatherLate(w *network.Weights) {
	t, loan := a.timetable, a.timetable.loan
	if (a.round-t.first)*t.links >= len(t.ages) {
		a.foresee()
	}
	row := t.row(a.round)
	for n := range t.links {
		var p packet
		a.receive(n, &p)
		t.lent[row+n] = p.values
	}
	a.mixOwn(w)
	for n, age := range t.ages[(a.round-t.first)*t.links:][:t.links] {
		values := a.out
		switch {
		case int(age) < loan:
			values = t.lent[t.shifted(row, -int(age))+n]
		case int(age) == loan: // the last round in which the sender keeps it
			copy(a.links.inlets[n].newest, t.lent[t.shifted(row, -loan)+n])
			fallthrough
		case age != unheard:
			values = a.links.inlets[n].newest
		}
		if weight := w.Row[a.firstArc+n]; (weight != 0 || age == unheard) && values != nil { // a part that has failed lends nothing
			numeric.AddScaled(a.in, weight, values)
		}
	}
}

// toFlights gives the links what a checkpoint holds, before the round that begins at this time.
func (t *timetable) toFlights(l *links, time int) {
	for n := range l.inlets {
		in := &l.inlets[n]
		if sent := int(in.newestSent); sent >= max(0, time-t.loan) {
			copy(in.newest, t.lent[t.row(sent)+n])
		}
		in.pending = in.pending[:0]
		for arrival := time; arrival < time+t.loan; arrival++ {
			due := t.arrivals[t.row(arrival)+n]
			for m := range due.count {
				f := flight{arrival: float64(arrival), sent: float64(arrival - int(due.delay))}
				if m == 0 { // the others are only counted
					f.values = t.lent[t.row(int(f.sent))+n]
				}
				in.pending = append(in.pending, f)
			}
		}
	}
}

// fromFlights takes over what a checkpoint has given the links.
func (t *timetable) fromFlights(l *links, time int) {
	for n := range l.inlets {
		in := &l.inlets[n]
		if sent := int(in.newestSent); sent >= max(0, time-t.loan) {
			t.lent[t.row(sent)+n] = slices.Clone(in.newest)
		}
		for len(in.pending) > 0 {
			f := in.pending.pop()
			due := &t.arrivals[t.row(int(f.arrival))+n]
			if due.count++; f.values != nil {
				due.delay, t.lent[t.row(int(f.sent))+n] = uint8(f.arrival-f.sent), f.values
			}
		}
	}
}
