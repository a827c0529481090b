use fastrand::Rng;
use rd_core::*;

use crate::support::*;

#[test]
fn single_letter_quantities_match_the_reference() {
    for row in table("closed_form") {
        let (x, d) = (source(row["p"]), distortion(row["distortion"]));
        let (e, n) = (epsilon(row["epsilon"]), length(row["n"] as usize));
        for (column, found) in [
            ("entropy", x.entropy()),
            ("rate_distortion", x.rate_distortion(d)),
            ("slope", x.slope(d).bits()),
            ("reproduction_one", x.reproduction(d)[1]),
            ("tilted_zero", x.tilted_information(d)[0]),
            ("tilted_one", x.tilted_information(d)[1]),
            ("dispersion", x.dispersion(d)),
            ("q_inverse", q_inverse(e)),
            ("normal_approximation", x.normal_approximation(d, n, e)),
            ("type_rate", x.type_rate(d, n, e)),
        ] {
            let tolerance = if row[column] == 0.0 { 1e-14 } else { 1e-10 * row[column].abs() };
            assert_close!(found, row[column], tolerance, (column, &row));
        }
    }
}

#[test]
fn optimal_codebooks_match_the_reference() {
    for row in table("codebooks") {
        let code = Codebook::optimal(
            source(row["p"]),
            length(row["n"] as usize),
            row["codewords"] as usize,
        );
        assert_close!(code.unwrap().mean_distortion(), row["mean_distortion"], 1e-12, row);
    }
}

#[test]
fn ties_go_to_the_smaller_word() {
    let code = Codebook::optimal(source(0.3), length(3), 4).unwrap();
    assert_eq!(
        code.encodings().map(|row| row.codeword).collect::<Vec<_>>(),
        [0, 1, 2, 1, 4, 1, 2, 1]
    );
    assert_eq!(Codebook::optimal(source(0.5), length(2), 2).unwrap().codewords(), [0, 1]);
}

#[test]
fn the_identities_of_the_theory_hold() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let k = rng.u32(0..=1000);
        let (x, mirror) = (source(f64::from(k) / 1000.0), source(f64::from(1000 - k) / 1000.0));
        let d = distortion(thousandths(&mut rng, 0, 600));
        let (rate, pmf, tilted) = (x.rate_distortion(d), x.pmf(), x.tilted_information(d));
        let case = (x, d);

        assert_close!(pmf[0] * tilted[0] + pmf[1] * tilted[1], rate, 1e-14, case);
        assert_close!(
            pmf[0] * pmf[1] * (tilted[0] - tilted[1]).powi(2),
            x.dispersion(d),
            1e-13,
            case
        );
        assert_close!(entropy(&pmf).unwrap(), x.entropy(), 1e-14, case);
        assert_eq!(mirror.rate_distortion(d), rate);
        assert_eq!(mirror.tilted_information(d), [tilted[1], tilted[0]]);

        let forward = x.forward_channel(d);
        let reached = d.get().min(x.max_distortion());
        assert_close!(mutual_information(&pmf, &forward).unwrap(), rate, 1e-12, case);
        assert_close!(
            mutual_information(&x.reproduction(d), &x.backward_channel(d)).unwrap(),
            rate,
            1e-12,
            case
        );
        assert_close!(pmf[0] * forward[0][1] + pmf[1] * forward[1][0], reached, 1e-13, case);
        assert_close!(x.distortion_rate(rate), reached, 1e-12, case);

        let other = rng.f64();
        let between = x.rate_distortion(distortion(f64::midpoint(d.get(), other)));
        assert!(
            between <= f64::midpoint(rate, x.rate_distortion(distortion(other))) + 1e-15,
            "{case:?}"
        );
    }
}

#[test]
fn a_blocks_mean_tilted_information_has_mean_r_and_variance_v_over_n() {
    for (p, d, n) in [(0.3, 0.1, 6), (0.8, 0.05, 500), (0.5, 0.2, 9), (0.3, 0.4, 9)] {
        let law = source(p).mean_tilted_law(distortion(d), length(n)).unwrap();
        let (rate, dispersion) =
            (source(p).rate_distortion(distortion(d)), source(p).dispersion(distortion(d)));
        assert_eq!(law.len(), if dispersion > 0.0 { n + 1 } else { 1 });
        assert_close!(law.iter().map(|(j, mass)| j * mass).sum(), rate, 1e-11);
        assert_close!(
            law.iter().map(|(j, mass)| (j - rate).powi(2) * mass).sum(),
            dispersion / n as f64,
            1e-11
        );
    }
}

#[test]
fn the_design_rule_inverts_the_normal_approximation() {
    let excess = 0.4840840540148569 - 0.4122953056414114;
    assert_close!(design_length(0.3137910786655646, epsilon(0.1), excess).unwrap(), 100.0, 1e-8);
    assert_eq!(design_length(0.0, epsilon(0.1), excess), None);
    assert_eq!(design_length(0.3, epsilon(0.5), excess), None);
}

#[test]
fn decimals_are_exact() {
    assert_eq!(distortion(0.35).radius(length(180)), 63);
    assert_eq!("0.28999999999999999999".parse::<Distortion>().unwrap().radius(length(100)), 28);
    assert_eq!(distortion(0.35).shortest_block(63), Some(length(180)));
    assert_eq!(distortion(0.0).shortest_block(1), None);
    assert_eq!(source(0.7).rate_distortion(distortion(0.3)), 0.0);
    assert_eq!(source(0.7).dispersion(distortion(0.3)), 0.0);
    for (text, shown) in [
        ("0.30", "0.3"),
        ("1.0", "1"),
        ("-0", "0"),
        ("25e-3", "0.025"),
        (".5", "0.5"),
        ("1.5e-100", "1.5e-100"),
    ] {
        assert_eq!(text.parse::<Probability>().unwrap().to_string(), shown);
    }
}

#[test]
fn fractions_are_exact() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let digits = rng.u32(1..10);
        let below = rng.usize(1..=10_usize.pow(digits));
        let (above, n) = (rng.usize(1..=below), rng.usize(1..=1_000_000_000));
        let text = format!("{above}/{below}");
        let d: Distortion = text.parse().unwrap();
        assert_eq!(d.get(), above as f64 / below as f64, "{text}");
        assert_eq!(d.radius(length(below)), above, "{text}");
        assert_eq!(d.radius(length(n)), n * above / below, "{text}");
        assert_eq!(d.shortest_block(above), Some(length(below)), "{text}");
        assert_eq!(d.to_string().parse(), Ok(d), "{text}");
        let p: Probability = text.parse().unwrap();
        assert_eq!(p.complement(), (below - above) as f64 / below as f64, "{text}");
    }
    for (text, shown) in [
        ("1/8", "0.125"),
        ("2 / 6", "1/3"),
        ("0.5/3", "1/6"),
        ("1e40/3e40", "1/3"),
        ("10/30", "1/3"),
        ("0/7", "0"),
        ("1/1073741824", "9.31322574615478515625e-10"),
    ] {
        assert_eq!(text.parse::<Probability>().unwrap().to_string(), shown);
    }
    assert_eq!("1/10".parse(), Epsilon::new(0.1));
    for text in ["1/0", "0/0", "4/3", "-1/3", "1/3/4", "/3"] {
        assert!(text.parse::<Probability>().is_err() && text.parse::<Epsilon>().is_err(), "{text}");
    }
}

#[test]
fn nan_in_gives_no_number_out() {
    let nan = f64::NAN;
    for e in [0.1, 0.5, 0.9].map(epsilon) {
        for (rate, dispersion) in [(0.4, nan), (nan, 0.3), (0.4, -1.0)] {
            assert!(normal_approximation(rate, dispersion, length(100), e).is_nan());
        }
        assert_eq!([design_length(nan, e, 0.1), design_length(0.3, e, nan)], [None, None]);
    }
    assert_eq!(normal_approximation(0.4, f64::INFINITY, length(100), epsilon(0.5)), 0.4);
    assert!(source(0.3).distortion_rate(nan).is_nan());
    assert!(entropy(&[nan, 1.0]).is_err() && mutual_information(&[1.0], &[[nan]]).is_err());
    assert!(required_length(source(0.3), distortion(0.1), epsilon(0.1), nan).is_err());
    assert!(least_distortion(source(0.3), length(9), epsilon(0.1), nan).is_err());
    assert!(FiniteSource::new(&[1.0], &[[nan]]).is_err());
    assert!(FiniteSource::from(source(0.3)).at_distortion(nan).is_err());
}

#[test]
fn meaningless_inputs_are_refused() {
    for text in ["-0.1", "1.5", "nan", "inf", "0,3", "", "1.00000000000000000001"] {
        assert!(text.parse::<Probability>().is_err(), "{text}");
    }
    assert!(Epsilon::new(0.0).is_err() && Epsilon::new(1.0).is_err());
    assert!(BlockLength::new(0).is_err() && Slope::from_nats(f64::NAN).is_err());
    assert!(Codebook::optimal(source(0.3), length(5), 2).is_err());
    assert!(Codebook::optimal(source(0.3), length(3), 9).is_err());
    assert!(entropy(&[0.5, 0.4]).is_err());
}

#[test]
fn a_computed_distortion_allows_the_errors_that_were_meant() {
    // As numpy's linspace(0.01, 0.3, 30) computes them.
    let step = (0.3 - 0.01) / 29.0;
    let mut rounded = 0;
    for errors in 1..=30 {
        let computed = distortion((errors - 1) as f64 * step + 0.01);
        assert_eq!(computed.radius(length(100)), errors, "{computed}");
        assert!(computed.shortest_block(errors).is_some_and(|n| n == length(100)), "{computed}");
        if let Some(meant) = computed.rounded_up(length(100)) {
            assert_eq!(meant, distortion(errors as f64 / 100.0));
            rounded += 1;
        }
    }
    assert!(rounded >= 20, "{rounded}");
    assert_eq!(distortion(0.1).rounded_up(length(100)), None);
    // As numpy's savetxt prints the float just under 0.1.
    assert_eq!("9.999999999999999167e-02".parse::<Distortion>().unwrap().radius(length(100)), 10);
}
