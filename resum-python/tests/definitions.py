"""Observables as users write them. This file is valid both for CPython and for resum."""

import math

import numpy as np

from resum import (
    angle,
    cluster,
    cross,
    dot,
    exp,
    lund,
    major_axis,
    mass2,
    max,
    norm,
    one_minus_cos,
    pairs,
    resolution,
    spherocity_axis,
    unit,
    vector,
)


def lund_sum(event, beta=0.5):
    splittings = [s for jet in event.hemispheres for s in lund(jet)]
    return sum(s.kt * exp(-beta * abs(s.eta)) for s in splittings) / event.Q


def lund_max(event):
    return max(s.z * s.theta * s.harder.E / s.softer.p for h in event.hemispheres for s in lund(h))


def broadening(event):
    return sum(p.kt for p in event.particles) / (2 * event.Q)


def growing_with_rapidity(event):
    return sum(p.kt * math.exp(abs(p.eta) / 2) for p in event.particles) / event.Q


def softest_off_axis(event):
    return min((p.kt for p in event.particles if p.kt > 0), default=0) / event.Q


def with_azimuth(event):
    return sum(p.kt * (2 + np.cos(p.phi) + np.sin(p.theta)) for p in event.particles) / event.Q


def correlation(event):
    total = 0
    for a, b in pairs(event.particles):
        if angle(a, b) < 2:
            total += a.E * b.E * one_minus_cos(a, b)
    return total / event.Q**2


def masses(event):
    left, right = event.hemispheres
    return (mass2(left) + sum(right).m ** 2 + sum(p.m for p in left)) / event.Q**2


def geneva(a, b):
    return 8 / 9 * a.E * b.E * one_minus_cos(a, b) / (a.E + b.E) ** 2


def own_distance(event):
    jets = cluster(event.particles, geneva, "P", jets=3)
    return resolution(event.particles, geneva, ordering=one_minus_cos) + jets[-1].E / event.Q


def named_distances(event):
    first, second = cluster(event.particles, "jade", "E0")
    winner = cluster(event.hemispheres[0], "durham", "WTA", jets=1)[0]
    counts = len(first.constituents) * len(second.constituents) + len(winner.parents)
    return counts + winner.kt + resolution(event.hemispheres[0], "cambridge", jets=2)


def axes(event):
    n = event.thrust_axis
    major = sum(abs(dot(p.vec, major_axis(event.particles))) for p in event.particles)
    least = sum(norm(cross(p, spherocity_axis(event.particles))) for p in event.particles)
    return (major + least) / event.Q + norm(2 * n - unit(vector(1, 2, 3))) + n.z + n[0] ** 2


def catalogue(event):
    shapes = event.tau + event.rho + event.C + event.BT + event.BW + event.y3
    return shapes + event.y3_cambridge + event.thrust_major + event.thrust_minor + event.oblateness
