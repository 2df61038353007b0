use cellspan::*;

use crate::common::*;

fn simulated() -> Vec<Curve> {
    read_curves(include_str!("../../www/examples/lead-acid-curves.csv"), &ReadOptions::default())
        .unwrap()
        .curves
}

fn fitted(curves: &[Curve], method: Method, cutoff: Option<f64>) -> CurveFit {
    let mut options = CurveOptions::default();
    (options.method, options.cutoff) = (method, cutoff);
    fit_curves(curves, &options).unwrap()
}

/// U = 12 − 2·f², lasting 100 / I^1.2 hours: both of the paper's methods hold exactly.
fn parabola(current: f64) -> Curve {
    let depths = || (0..=400).map(|k| f64::from(k) / 400.0);
    Curve {
        current,
        time: depths().map(|f| f * 100.0 / current.powf(1.2)).collect(),
        voltage: depths().map(|f| 12.0 - 2.0 * f * f).collect(),
    }
}

#[test]
fn each_method_recovers_curves_of_the_papers_form() {
    for method in [Method::Interpolated, Method::Quadratic, Method::Surface] {
        let model = fitted(&[4.0, 5.0, 6.0, 7.0].map(parabola), method, None).model;
        close(model.exponent(), 1.2, 1e-9);
        close(remaining_time(&model, 5.5, 11.5).unwrap().hours, 50.0 / 5.5f64.powf(1.2), 2e-4);
    }
}

#[test]
fn an_untested_current_is_interpolated() {
    let mut curves = simulated();
    let left_out = curves.remove(2);
    let model = fitted(&curves, Method::Interpolated, None).model;
    for k in [5, 15, 25] {
        let found = remaining_time(&model, left_out.current, left_out.voltage[k]).unwrap();
        close(found.hours, left_out.time[39] - left_out.time[k], 0.02);
        assert!(found.notes.is_empty());
    }
    assert!(remaining_time(&model, 40.0, 11.5).unwrap().notes[0].contains("outside the tested currents"));
}

#[test]
fn a_voltage_is_read_on_the_last_falling_branch() {
    let dips = Curve { current: 1.0, time: vec![0.0, 1.0, 2.0, 6.0], voltage: vec![13.0, 11.0, 12.0, 10.0] };
    close(
        remaining_time(&fitted(&[dips], Method::Interpolated, None).model, 1.0, 11.5).unwrap().hours,
        3.0,
        1e-12,
    );
}

#[test]
fn a_curve_that_stops_early_is_flagged_and_gives_no_test() {
    let mut curves = simulated();
    curves[1].time.truncate(20);
    curves[1].voltage.truncate(20);
    let found = fitted(&curves, Method::Interpolated, None);
    assert_eq!(found.tests.len(), 4);
    assert!(found.notes[1].starts_with("The curve at 3.4 A never reaches the cutoff of 10.5 V"));
}

#[test]
fn a_flat_curve_gives_the_spread_of_10_mv() {
    let flat = Curve { current: 1.0, time: vec![0.0, 9.0, 10.0], voltage: vec![3.3, 3.2, 2.5] };
    let found = remaining_time(&fitted(&[flat], Method::Interpolated, None).model, 1.0, 3.25).unwrap();
    close(found.high - found.low, 1.8, 1e-9);
    assert!(found.notes[0].contains("from 4 h 36 min to 6 h 24 min"));
}

#[test]
fn the_discharge_is_found_among_rests_and_charging() {
    let phases = [
        (0.0, 10, 3.6, 0.0),
        (3.0, 30, 3.7, 0.015),
        (0.0, 10, 4.1, 0.0),
        (-2.0, 61, 4.0, -0.02),
        (0.0, 20, 3.1, 0.0),
    ];
    let rows = phases
        .iter()
        .flat_map(|&(i, count, v, slope)| (0..count).map(move |k| (i, v + slope * f64::from(k))));
    let log: String = rows.enumerate().map(|(k, (i, v))| format!("{},{v:.3},{i}\n", 60 * k)).collect();
    let curves = read_curves(format!("Time (s),Voltage (V),Current (A)\n{log}"), &ReadOptions::default())
        .unwrap()
        .curves;
    assert_eq!((curves.len(), curves[0].voltage[0]), (1, 4.0));
    close(curves[0].current, 2.0, 1e-12);
    close(fitted(&curves, Method::Interpolated, Some(3.0)).tests[0].lifetime, 50.0 / 60.0, 1e-9);
}

#[test]
fn a_log_without_a_current_asks_for_it() {
    let (log, mut options) = ("Time (min),Voltage (V)\n0,4.1\n30,3.7\n60,3.0", ReadOptions::default());
    assert_eq!(read_curves(log, &options).unwrap_err().code(), "needs-current");
    options.current = Some(0.5);
    assert_eq!(read_curves(log, &options).unwrap().curves[0].current, 0.5);
}

#[test]
fn a_pulsed_log_is_no_curve() {
    let log: String =
        (0..200).map(|k| format!("{k},{},{}\n", 4.0 - 0.005 * f64::from(k), (k / 10) % 2 * 5)).collect();
    assert!(
        read_curves(format!("t (s),U (V),I (A)\n{log}"), &ReadOptions::default())
            .unwrap_err()
            .to_string()
            .contains("varies")
    );
}
