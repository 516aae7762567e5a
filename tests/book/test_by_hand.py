"""The worked examples against the papers and against the package."""

import numpy as np
from pytest import approx

import stuessi
from book.by_hand import anchored, column, frame, improved, polygon, rib


def test_the_column_gives_the_printed_moments():
    values = column.moments().values
    assert [values[f"$M_{node}$"] for node in "12B"] == approx([446, 2592, 3772], abs=0.5)


def test_the_pass_of_1948_is_the_worksheets():
    bridge = stuessi.example("chain-bridge-1940").replace(main={"panels": 4})
    settled = bridge.worksheet_1948().first_pass
    values = anchored.one_pass(settled.N).values
    assert (values["the new $N$"], values["$M_1$"]) == approx(
        (settled.N, settled.moment[1]), rel=1e-4
    )


def test_the_second_pass_of_1940_gives_the_printed_pull():
    sheet = stuessi.example("chain-bridge-1940").worksheet_1940(1900)
    assert improved.second_pass(sheet).values["$X$"] == approx(1886.22, abs=0.1)


def test_the_ribs_sums_are_the_worksheets():
    hand = rib.FirstCycle()
    values = hand.sums().values
    assert (values["$Y_c$"], values["$c_k$"]) == approx((hand.cycle.Y_A, hand.cycle.ratio))


def test_the_frames_iteration_rests_at_the_worksheets_forces():
    bridge = stuessi.example("frame-bridge-1935")
    H = bridge.worksheet(H_dead=(40.09, 1592.24), theory="deflection").H
    values = frame.iteration(*H).values
    matrix = np.array([[values[f"${name}_{row}$"] for name in "AB"] for row in "12"])
    matrix[1, 0] += 2 * 30 * frame.EI / bridge.frame.leg_EA  # the package keeps this of eq. 36
    assert matrix @ H == approx([values["$D_1$"], values["$D_2$"]], rel=1e-4)


def test_the_strut_is_close_to_its_closed_form():
    k = np.sqrt(500 / 10_000)
    closed_form = 2 / k**2 * (1 / np.cos(5 * k) - 1)
    assert polygon.strut().values["$M_2$"] == approx(closed_form, rel=2e-3)


def test_the_columns_cycles_settle_at_the_schemes_critical_factor():
    offsets = (0.6, 0.3, 0.1)
    for _ in range(8):
        values = column.buckling_cycle(offsets).values
        offsets = tuple(values[rf"new $\Delta y_{node}$"] for node in "12B")
    scheme = stuessi.example("hall-column-1944").worksheet().critical_factor
    assert values[r"$\alpha_\mathrm{cr}$"] == approx(scheme, rel=1e-5)
