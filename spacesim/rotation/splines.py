"""Curves through keys at uneven times, on arrays with one key or one sample to a row."""

from typing import Literal

import numpy as np

from spacesim.rotation.formulas import product
from spacesim.rotation.vectors import Array

Interpolation = Literal["squad", "slerp", "nlerp"]
INTERPOLATIONS: tuple[Interpolation, ...] = ("squad", "slerp", "nlerp")


def norms(rows: Array) -> Array:
    """Return the length of each row, as a column."""
    lengths: Array = np.sqrt(np.einsum("ij,ij->i", rows, rows))[:, None]
    return lengths


def multiply(q: Array, p: Array) -> Array:
    """Return Hamilton's product, row by row."""
    return np.stack(product(tuple(q.T), tuple(p.T)), axis=-1)


def conjugate(q: Array) -> Array:
    return q * (1.0, -1.0, -1.0, -1.0)


def half_turn(a: Array, b: Array) -> Array:
    """Return log(a⁻¹ b): the axis of the turn from a to b, times half its angle."""
    step = multiply(conjugate(a), b)
    sine = norms(step[:, 1:])
    turn: Array = step[:, 1:] * (np.arctan2(sine, step[:, :1]) / np.where(sine > 0, sine, 1.0))
    return turn


def _turned(q: Array, turn: Array) -> Array:
    """Return q exp(turn)."""
    angle = norms(turn)
    return multiply(q, np.hstack([np.cos(angle), turn * np.sinc(angle / np.pi)]))


def _arc(a: Array, b: Array, t: Array) -> Array:
    return _turned(a, half_turn(a, b) * t)


def unflipped(q: Array) -> Array:
    """Return the same rotations with unit norm, each with the sign nearer to the one before."""
    q = q / np.abs(q).max(axis=1, keepdims=True)
    q /= norms(q)
    flips = np.einsum("ij,ij->i", q[:-1], q[1:]) < 0
    q[1:][np.cumsum(flips) % 2 == 1] *= -1
    return np.asarray(q)


def tangents(chords: Array, gaps: Array, rest: bool) -> Array:
    """Return a velocity at each key, from the chords between keys and the time that each takes.

    It points half way between the two chords, and its size is a weighted harmonic mean of their
    speeds. That is never over three times the slower one, so the curve always advances along its
    chord: no loop, no overshoot. On a line this is Fritsch and Butland's monotone cubic.
    """
    lengths = norms(chords)
    heading, speed = chords / np.where(lengths > 0, lengths, 1.0), lengths / gaps
    before, after = gaps[:-1] + 2 * gaps[1:], 2 * gaps[:-1] + gaps[1:]
    below = before * speed[1:] + after * speed[:-1]
    mean = (before + after) * speed[:-1] * (speed[1:] / np.where(below > 0, below, 1.0))
    ends = (heading * speed)[[0, -1]] * (0.0 if rest else 1.0)
    return np.vstack([ends[0], mean * (heading[:-1] + heading[1:]) / 2, ends[1]])


def hermite(start: Array, end: Array, leaving: Array, arriving: Array, t: Array) -> Array:
    """Return the cubic from start to end with the given derivatives in t. Exact at both ends."""
    chord = end - start
    bend = t * (1 - t) * ((leaving - chord) * (1 - t) - (arriving - chord) * t)
    return np.where(t < 0.5, start + chord * t, end - chord * (1 - t)) + bend


def blend(
    method: Interpolation, start: Array, end: Array, leaving: Array, arriving: Array, t: Array
) -> Array:
    """Interpolate unit quaternions. SQUAD also meets the two derivatives of `half_turn`."""
    if method == "nlerp":
        chord = start * (1 - t) + end * t
        return chord / norms(chord)
    turn = half_turn(start, end)
    arc = _turned(start, turn * t)
    if method == "slerp":
        return arc
    # SQUAD leaves `start` at the rate turn + 2 log(start⁻¹ control); solve that for the control.
    controls = _turned(start, (leaving - turn) / 2), _turned(end, (turn - arriving) / 2)
    return _arc(arc, _arc(*controls, t), 2 * t * (1 - t))
