// Package eigen finds the few eigenvalues that decide how fast the powers of a matrix settle.
//
// P is a stochastic matrix. An eigenvalue λ of P is mostly held as its delta, δ = 1 − λ, which keeps
// the digits of a λ close to 1. Its gap is 1 − |λ|. Work is bounded by counts that the caller gives,
// never by the clock, so every answer repeats.
package eigen
