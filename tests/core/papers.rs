//! The papers' fits and tables, against values computed independently with SciPy.

use cellspan::*;

use crate::common::*;

#[test]
fn every_reference_fit_is_reproduced() {
    for paper in ["rakhmatov.json", "freitas.json"].map(data) {
        for expected in list(&paper["fits"]) {
            let mut options = FitOptions::default();
            options.residual = from(&expected["residual"]);
            options.series =
                if expected["model"]["series"] == "ten-term" { Series::TenTerm } else { Series::Exact };
            let found = fit(
                expected["model"]["kind"].as_str().unwrap(),
                &from::<Vec<Test>>(&paper["tests"]),
                &options,
            )
            .unwrap();
            close(found.sum_of_squares, from(&expected["sum_of_squares"]), 1e-6);
            assert_eq!(found.standard_errors.len(), expected["standard_errors"].as_object().unwrap().len());
            for (name, error) in found.standard_errors {
                close(found.model.parameter(name).unwrap(), from(&expected["model"][name]), 1e-4);
                close(error, from(&expected["standard_errors"][name]), 1e-3);
            }
        }
    }
}

#[test]
fn every_reference_lifetime_is_reproduced() {
    for paper in ["rakhmatov.json", "freitas.json"].map(data) {
        for case in list(&paper["cases"]) {
            for (name, expected) in case["expected"].as_object().unwrap() {
                close(hours(&from(&paper["models"][name]), &load(&case["load"])), from(expected), 2e-6);
            }
        }
    }
}

#[test]
fn long_loads_match_a_brute_force_sum() {
    for case in list(&data("loads.json")["cases"]) {
        close(hours(&from(&case["model"]), &load(&case["load"])), from(&case["hours"]), 1e-5);
    }
}

#[test]
fn trans_polynomials_are_reproduced() {
    for battery in list(&data("tran.json")["batteries"]) {
        let (currents, capacities): (Vec<f64>, Vec<f64>) =
            (from(&battery["current"]), from(&battery["capacity"]));
        let tests: Vec<Test> = currents
            .iter()
            .zip(&capacities)
            .map(|(&current, q)| Test { current, lifetime: q / current })
            .collect();
        let found = fit("polynomial", &tests, &FitOptions::default()).unwrap().model;
        for (found, expected) in found.coefficients().iter().zip(list(&battery["polynomial"]["coefficients"]))
        {
            close(*found, from(expected), 1e-8);
        }
        for (degree, expected) in battery["polynomial"]["residual_norm_by_degree"].as_object().unwrap() {
            let mut options = FitOptions::default();
            options.degree = degree.parse().unwrap();
            let model = fit("polynomial", &tests, &options).unwrap().model;
            let error =
                |t: &Test| ((hours(&model, &Load::constant(t.current)) - t.lifetime) * t.current).powi(2);
            close(tests.iter().map(error).sum::<f64>().sqrt(), from(expected), 1e-3);
        }
        let peukert = fit("peukert", &tests, &FitOptions::default()).unwrap().model;
        close(peukert.parameter("b").unwrap(), from(&battery["peukert"]["b"]), 1e-7);
    }
}

/// ns-3's default battery, in mA and minutes. Its own example expects 55.0 min for this load.
#[test]
fn ten_modes_give_what_ns3_does() {
    let model = diffusion(35220.0, std::f64::consts::PI / 0.637).with_series(Series::TenMode).unwrap();
    let mut load = Load::staircase(&[(628.0, 19.5), (0.0, 6.5)], Repeat::Times(1));
    load.steps.push(Step::UntilEmpty(628.0));
    assert!((hours(&model, &load) - 55.0).abs() < 0.1);
}
