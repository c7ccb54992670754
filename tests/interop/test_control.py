"""To and from python-control."""

import control
import numpy as np
import pytest

import polymat as pm

G = pm.RationalMatrix([["1/(s + 1)", "(s - 0.5)/(s^2 + 0.2*s + 4)"], [0, "s/(s + 1)"]])


def test_a_transfer_function_has_our_values():
    system = pm.to_control(G)
    assert system.isctime(strict=True)
    assert np.allclose(system(2), pm.to_numpy(G(2))[0])
    assert pm.from_control(system) == pm.RationalMatrix(system) == G


def test_a_realization_has_our_values():
    system = pm.to_control(pm.minimal_realization(G))
    assert system.nstates == pm.mcmillan_degree(G) == 4
    assert np.allclose(system(2), pm.to_numpy(G(2))[0])


def test_a_state_space_model_is_converted_exactly():
    system = control.ss([[0, 1], [-0.1, -0.7]], [[0], [1]], [[0.2, 1]], 0, dt=0.1)
    assert pm.from_control(system) == pm.RationalMatrix("1/(z + 0.5)")
    assert pm.from_control(control.ss([], [], [], [[2]])) == pm.RationalMatrix("2")
    assert pm.to_control(pm.from_control(system)).isdtime(strict=True)


def test_what_has_no_counterpart_is_refused():
    with pytest.raises(pm.InputError, match="improper"):
        pm.to_control(pm.minimal_realization([["s"]]))
    with pytest.raises(pm.FieldError, match="real"):
        pm.to_control([["1/(s + I)"]])
    with pytest.raises(pm.InputError, match="from_control"):
        pm.RationalMatrix(control.ss(1, 1, 1, 0))
