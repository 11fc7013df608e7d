use proptest::prelude::*;
use tetrapole::Vec3;
use tetrapole::experiment::address::{self, AddressError};
use tetrapole::experiment::saved::{self, SavedError};
use tetrapole::experiment::words;
use tetrapole::experiment::{Body, Experiment, Files, RegionMaterial, RegionState, StateSpec};
use tetrapole::magnetization::{Preset, PresetKind, Stroke};
use tetrapole::mesh::shapes::{Lattice, Shape, ShapeKind, cube};
use tetrapole::problem::Properties;
use tetrapole::session::Session;
use tetrapole::solver::{Accuracy, Method, Settings};

use crate::support::{assert_close, edited, experiment, gmsh, open_mesh, seeded, solve};

const FILE_V1: &str = include_str!("../fixtures/experiments/v1.tetrapole.json");
const LINK_V1: &str = include_str!("../fixtures/experiments/v1.link.txt");

#[test]
fn words_mean_the_same_in_any_order() {
    let got = experiment("?theta=0.6&accuracy=precise&resolution=11&shape=box:1,2,3&utm_source=x");
    let shape = Shape::new(ShapeKind::Box, &[1.0, 2.0, 3.0]);
    assert_eq!(got.body, Body::Shape { shape, resolution: 11, jitter: 0.0 });
    assert_eq!(got.solver, Settings { theta: 0.6, ..Accuracy::Precise.settings() });
}

#[test]
fn a_preset_follows_the_method_and_chosen_numbers_stay() {
    let preset = |accuracy: Accuracy| accuracy.settings_for(Method::Dipole);
    assert_eq!(experiment("method=dipole").solver, preset(Accuracy::Normal));
    assert_eq!(experiment("accuracy=draft&lattice=sc").solver.theta, preset(Accuracy::Draft).theta);
    let chosen = edited(&experiment("theta=0.61"), "method=dipole");
    assert_eq!((chosen.solver.theta, chosen.solver.order), (0.61, Settings::default().order));
}

#[test]
fn an_address_of_words_stays_readable() {
    let text = "?shape=box:1,1,1&resolution=11&m=uniform:0,0,1&rule=fast&theta=0.7&order=4&leaf=8&mode=traversal";
    assert_eq!(address::write(&experiment(&format!("https://example.org/app/{text}"))), text);
}

#[test]
fn a_plus_is_a_plus_unless_a_form_wrote_it() {
    let formula = |text: &str| StateSpec::Formula { text: text.into(), normalize: false };
    assert_eq!(experiment("m=formula:x+y,0,1").magnetization.state, formula("x+y,0,1"));
    assert_eq!(experiment("m=formula%3Ax+%2B+y%2C0%2C1").magnetization.state, formula("x + y,0,1"));
    assert_eq!(experiment("ms=8e+5").materials.whole.ms, Some(8e5));
}

#[test]
fn a_bad_word_is_named_with_its_choices() {
    for (words, says) in [
        ("shape=cone", "shape is \"cone\": use box, sphere"),
        ("theta=fast", "\"fast\" is not a number"),
        ("order=-1", "whole number"),
        ("m=spiral", "vortex"),
        ("lattice=fcc&jitter=1", "does not apply"),
    ] {
        let message = address::read(words, &mut Files::default()).unwrap_err().to_string();
        assert!(message.contains(says), "{message}");
    }
}

/// The fixtures hold a uniform cube with 5 vertices per edge, painted all over from x to z.
#[test]
fn version_1_of_the_file_and_the_link_still_opens() {
    let (mut from_file, mut from_link) = (Session::default(), Session::default());
    let stored = saved::read(FILE_V1, &mut from_file.files).unwrap();
    assert_eq!(address::read(LINK_V1.trim(), &mut from_link.files).unwrap(), stored);
    assert_eq!(from_file.files, from_link.files);
    assert_eq!((stored.solver.method, &stored.view["note"]), (Method::Direct, &"kept".into()));
    let summary = solve(&mut from_file, &stored).summary();
    assert_close(summary.energy_reduced.unwrap(), 0.155_530_947_874, 1e-9);
    assert_close(summary.mean_m.z, 1.0, 1e-12);
    assert_eq!(summary.max_ms, 1e6);
}

#[test]
fn damage_and_later_versions_are_refused() {
    let read = |text: &str| saved::read(text, &mut Files::default()).unwrap_err();
    assert_eq!(read(&FILE_V1.replace("\"version\": 1", "\"version\": 3")), SavedError::Version(3));
    assert!(read(&FILE_V1[..300]).to_string().contains("line"));
    assert!(read(&FILE_V1.replace("\"theta\"", "\"thetta\"")).to_string().contains("thetta"));
    let cut = address::read(&LINK_V1[..LINK_V1.len() - 20], &mut Files::default()).unwrap_err();
    assert!(cut.to_string().contains("missing"), "{cut}");
}

#[test]
fn a_large_mesh_goes_in_a_file_but_not_in_a_link() {
    let mut session = Session::default();
    let large = open_mesh(&mut session, &gmsh(&cube(12), 1.0, &["magnet"], |_| Some(0)), "");
    assert!(matches!(address::link(&large, &session.files), Err(AddressError::TooLong(_))));
    assert_eq!(experiment(&address::write(&large)), large);
    let mut files = Files::default();
    let text = saved::write(&large, &session.files).unwrap();
    assert_eq!((saved::read(&text, &mut files).unwrap(), files), (large, session.files));
}

fn any_number() -> impl Strategy<Value = f64> {
    prop_oneof![-9.0..9.0, prop::num::f64::NORMAL]
}

fn any_name() -> impl Strategy<Value = String> {
    "(vortex|file:|[=&#?%+: ,]|%2C|\\PC){0,5}"
}

fn any_state() -> impl Strategy<Value = StateSpec> {
    let values = prop::collection::vec(any_number(), 0..4);
    prop_oneof![
        (prop::sample::select(&PresetKind::ALL[..]), values)
            .prop_map(|(name, values)| StateSpec::Preset(Preset { name, values })),
        (any_name(), any::<bool>())
            .prop_map(|(text, normalize)| StateSpec::Formula { text, normalize }),
        any_name().prop_map(|name| StateSpec::Field { name }),
        any_name().prop_map(|name| StateSpec::File {
            file: Files::default().add(&name, Vec::new()),
            fit: None
        }),
    ]
}

prop_compose! {
    fn any_experiment()(
        kind in prop::sample::select(&ShapeKind::ALL[..]),
        sizes in prop::collection::vec(any_number(), 0..4),
        atoms: bool,
        state in any_state(),
        regions in prop::collection::vec((any_name(), any_state(), any_number()), 0..3),
        number in any_number(),
        text in prop::option::of(any_name()),
    ) -> Experiment {
        let shape = Shape { name: kind, sizes };
        let body = match atoms {
            true => Body::Lattice { lattice: Lattice::Bcc, shape, resolution: 3 },
            false => Body::Shape { shape, resolution: 9, jitter: number },
        };
        let mut experiment = Experiment { body, mode: text.clone(), ..Experiment::default() };
        experiment.solver.theta = number;
        experiment.magnetization.state = state;
        for (region, state, ms) in regions {
            experiment.materials.regions.push(RegionMaterial { region: region.clone(), properties: Properties { ms: Some(ms), ..Properties::default() } });
            experiment.magnetization.regions.push(RegionState { region, state });
        }
        if let Some(text) = text {
            experiment.view.insert(text, number.into());
            let stroke = Stroke::new(vec![Vec3::splat(number)], 1.0, Vec3::X);
            experiment.magnetization.strokes.push(stroke);
        }
        experiment
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_address_and_a_file_restore_any_experiment(wanted in any_experiment()) {
        let mut files = Files::default();
        files.add("", Vec::new());
        let link = address::link(&wanted, &files).unwrap();
        prop_assert!(link.bytes().all(|byte| byte.is_ascii_graphic()));
        prop_assert_eq!(&experiment(&link), &wanted);
        let text = saved::write(&wanted, &files).unwrap();
        prop_assert_eq!(saved::read(&text, &mut files).unwrap(), wanted);
    }

    #[test]
    fn any_words_are_taken_or_refused(
        given in prop::collection::vec(
            (prop::sample::select(words::problem_keys().chain(["threads", "mode"]).collect::<Vec<_>>()), "(ring:|l:|uniform:|fcc|[-019e.,=:]|\\PC){0,6}"),
            0..4,
        )
    ) {
        let given: Vec<_> = given.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
        match words::apply(&Experiment::default(), &given) {
            Ok(experiment) => drop(experiment.check()),
            Err(error) => prop_assert!(given.contains(&(error.key, error.value))),
        }
    }

    #[test]
    fn a_changed_link_never_gives_another_mesh(at in 0..400_usize, with in "[a-zA-Z0-9%&]") {
        let mut link = LINK_V1.trim().to_owned();
        let at = link.len() - 1 - at;
        link.replace_range(at..=at, &with);
        let (mut files, mut original) = (Files::default(), Files::default());
        address::read(LINK_V1.trim(), &mut original).unwrap();
        prop_assert!(address::read(&link, &mut files).is_err() || files == original);
    }
}

#[test]
fn an_address_past_its_limit_is_refused_and_a_long_formula_leaves_the_query() {
    let read = |text: &str| address::read(text, &mut Files::default());
    let refusal = |text: String| read(&text).unwrap_err().to_string();
    assert!(refusal(format!("?m={}", "=".repeat(40_000))).contains("the limit is 32000"));
    assert!(refusal(format!("?#z={}", "A".repeat(1_000_000))).contains("the limit is 1000000"));

    let long = read(&format!("?m=formula:{}1,0,0", "x%2B".repeat(900))).unwrap();
    let written = address::write(&long);
    assert!(written.find('#').unwrap() < 200, "hosts refuse a long query");
    assert_eq!(read(&written).unwrap(), long);
}

#[test]
fn every_value_that_a_control_offers_is_a_word_that_round_trips() {
    use tetrapole::solver::{Control, Settings};
    for setting in Settings::ALL {
        let values = match setting.control {
            Control::Choice { options } => options.iter().map(|option| option.0.into()).collect(),
            Control::Slider { min, max, .. } => vec![min.to_string(), max.to_string()],
        };
        for value in values {
            let read = |text: &str| address::read(text, &mut Files::default()).unwrap();
            let experiment = read(&format!("{}={value}", setting.key));
            experiment.check().unwrap();
            let json = serde_json::to_value(experiment.solver).unwrap();
            assert_eq!(json[setting.key].to_string().trim_matches('"'), value);
            assert_eq!(read(&address::write(&experiment)), experiment);
        }
    }
}

#[test]
fn a_link_from_before_the_adaptive_rule_keeps_the_fast_one() {
    let solver = |link: &str| address::read(link, &mut Files::default()).unwrap().solver;
    let old = solver("?shape=box&resolution=9&m=uniform:0,0,1&theta=0.73&order=6&leaf=12");
    assert_eq!((old.rule, old.leaf), (tetrapole::Rule::Fast, 12));
    assert_eq!(solver("?rule=fast"), old);
    assert_eq!(solver("?theta=0.73"), Experiment::default().solver);
    assert_eq!(solver(&address::write(&Experiment::default())), Experiment::default().solver);
}
