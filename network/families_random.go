package network

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/starling/internal/random"
)

// partnerTries bounds the search for a free partner, which a crowded graph may not have.
const partnerTries = 200

func pairs(agents int) float64 { return float64(agents) * float64(agents-1) / 2 }

// linkSet holds undirected links.
type linkSet map[link]struct{}

func sorted(a, b int32) link { return link{min(a, b), max(a, b)} }

func (s linkSet) add(a, b int32)    { s[sorted(a, b)] = struct{}{} }
func (s linkSet) remove(a, b int32) { delete(s, sorted(a, b)) }

// free reports whether a link between a and b would be neither a loop nor a repeat.
func (s linkSet) free(a, b int32) bool {
	_, taken := s[sorted(a, b)]
	return a != b && !taken
}

// erdosRenyi jumps from one linked pair to the next, as in Batagelj and Brandes (2005).
func erdosRenyi(agents int, parameters []string) (recipe, error) {
	p := number(parameters[0])
	if p <= 0 || p > 1 {
		return recipe{}, errors.New("the probability P must be above 0 and at most 1")
	}
	return recipe{random: true, links: p * pairs(agents), draw: func(s *random.Stream) []link {
		var links []link
		rate := -math.Log1p(-p)
		for i, j := 1, -1; ; {
			j += 1 + int(min(s.Exponential()/rate, pairs(agents)))
			for ; j >= i && i < agents; i++ {
				j -= i
			}
			if i >= agents {
				return links
			}
			links = append(links, link{int32(j), int32(i)})
		}
	}}, nil
}

func geometric(agents int, parameters []string) (recipe, error) {
	r := number(parameters[0])
	if r <= 0 {
		return recipe{}, errors.New("the distance R must be a number above 0")
	}
	near := 1.0 // the chance that two points lie within r
	if r < 1 {
		near = r * r * (math.Pi - 8*r/3 + r*r/2)
	}
	return recipe{random: true, links: near * pairs(agents), draw: func(s *random.Stream) []link {
		points := make([][2]float64, agents)
		for i := range points {
			points[i] = [2]float64{s.Float64(), s.Float64()}
		}
		return linksWithin(points, r)
	}}, nil
}

// linksWithin files the points in cells at least r wide, so that each meets only those nearby.
func linksWithin(points [][2]float64, r float64) []link {
	side := max(1, int(min(1/r, math.Sqrt(float64(len(points))))))
	cells := make([][]int32, side*side)
	var links []link
	for i, p := range points {
		column, row := min(int(p[0]*float64(side)), side-1), min(int(p[1]*float64(side)), side-1)
		for y := max(row-1, 0); y <= min(row+1, side-1); y++ {
			for x := max(column-1, 0); x <= min(column+1, side-1); x++ {
				for _, j := range cells[y*side+x] {
					if dx, dy := p[0]-points[j][0], p[1]-points[j][1]; dx*dx+dy*dy <= r*r {
						links = append(links, link{j, int32(i)})
					}
				}
			}
		}
		cells[row*side+column] = append(cells[row*side+column], int32(i))
	}
	return links
}

func regular(agents int, parameters []string) (recipe, error) {
	k, err := neighbourCount("K", parameters[0], 1, agents)
	if err != nil {
		return recipe{}, err
	}
	if agents*k%2 != 0 {
		return recipe{}, fmt.Errorf("%d agents cannot each have %d neighbours: one of the two numbers must be even", agents, k)
	}
	return recipe{random: true, links: float64(agents * k / 2), draw: func(s *random.Stream) []link {
		// A dense graph leaves no room for repairs, so its missing links are drawn instead.
		drawn := min(k, agents-1-k)
		links, set, ok := pairEnds(agents, drawn, s)
		for !ok { // only tiny graphs get stuck, and most of their draws do not
			links, set, ok = pairEnds(agents, drawn, s)
		}
		if drawn == k {
			return links
		}
		return slices.DeleteFunc(complete(agents).draw(s), func(l link) bool { return !set.free(l[0], l[1]) })
	}}, nil
}

// pairEnds gives each agent k link ends and pairs them at random. A loop or repeat is repaired by
// swapping ends with another link.
func pairEnds(agents, k int, s *random.Stream) (links []link, set linkSet, ok bool) {
	ends := make([]int32, agents*k)
	for n := range ends {
		ends[n] = int32(n / k)
	}
	shuffle(s, ends)
	links, set = make([]link, 0, len(ends)/2), make(linkSet, len(ends)/2)
	var faulty []link
	for n := 0; n < len(ends); n += 2 {
		if a, b := ends[n], ends[n+1]; set.free(a, b) {
			set.add(a, b)
			links = append(links, link{a, b})
		} else {
			faulty = append(faulty, link{a, b})
		}
	}
	for _, f := range faulty {
		for try := 0; ; try++ {
			if try == partnerTries || len(links) == 0 {
				return nil, nil, false
			}
			n, end := below(s, len(links)), below(s, 2)
			if c, d := links[n][end], links[n][1-end]; set.free(f[0], c) && set.free(f[1], d) {
				set.remove(c, d)
				set.add(f[0], c)
				set.add(f[1], d)
				links[n] = link{f[0], c}
				links = append(links, link{f[1], d})
				break
			}
		}
	}
	return links, set, true
}

func smallWorld(agents int, parameters []string) (recipe, error) {
	k, err := neighbourCount("K", parameters[0], 2, agents)
	if err != nil {
		return recipe{}, err
	}
	if k%2 != 0 {
		return recipe{}, errors.New("half of the neighbours lie on each side, so K must be even")
	}
	p := number(parameters[1])
	if p < 0 || p > 1 {
		return recipe{}, errors.New("the probability P must be from 0 to 1")
	}
	return recipe{random: true, links: float64(agents * k / 2), draw: func(s *random.Stream) []link {
		links, set := make([]link, 0, agents*k/2), make(linkSet, agents*k/2)
		for offset := 1; offset <= k/2; offset++ {
			for i := range agents {
				l := link{int32(i), int32((i + offset) % agents)}
				links = append(links, l)
				set.add(l[0], l[1])
			}
		}
		if k == agents-1 { // complete: no link has anywhere to go
			return links
		}
		for n := range links {
			if s.Float64() < p {
				links[n] = rewire(links[n], agents, set, s)
			}
		}
		return links
	}}, nil
}

func rewire(l link, agents int, set linkSet, s *random.Stream) link {
	for range partnerTries {
		if to := int32(below(s, agents)); set.free(l[0], to) {
			set.remove(l[0], l[1])
			set.add(l[0], to)
			return link{l[0], to}
		}
	}
	return l
}

// scaleFree grows from a complete graph on M+1 agents.
func scaleFree(agents int, parameters []string) (recipe, error) {
	m, err := neighbourCount("M", parameters[0], 1, agents)
	if err != nil {
		return recipe{}, err
	}
	return recipe{links: pairs(m+1) + float64(m*(agents-m-1)), draw: func(s *random.Stream) []link {
		links := complete(m + 1).draw(s)
		lastChosenBy := make([]int32, agents)
		for newcomer := int32(m + 1); int(newcomer) < agents; newcomer++ {
			// A random end of a random link picks an agent in proportion to its degree.
			for earlier := len(links); len(links) < earlier+m; {
				if chosen := links[below(s, earlier)][below(s, 2)]; lastChosenBy[chosen] != newcomer {
					lastChosenBy[chosen] = newcomer
					links = append(links, link{chosen, newcomer})
				}
			}
		}
		return links
	}}, nil
}
