use std::process::{Command, Output, Stdio};

use serde_json::Value;

use crate::assert_close;

const BAR: &str = "--shape box:40,16,8 --resolution 11 --ms 8e5 --exchange 1.3e-11";

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tetrapole"));
    command.current_dir(env!("CARGO_TARGET_TMPDIR")).args(arguments.split(' '));
    command
}

fn json(arguments: &str) -> Value {
    let Output { stdout, stderr, .. } = command(&format!("{arguments} --json")).output().unwrap();
    serde_json::from_slice(&stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&stderr)))
}

fn table(name: &str, header: &str) -> Vec<Vec<f64>> {
    let text = std::fs::read_to_string(format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"))).unwrap();
    assert_eq!(text.lines().next(), Some(header));
    text.lines().skip(1).map(|row| row.split(',').map(|x| x.parse().unwrap()).collect()).collect()
}

fn total(result: &Value) -> f64 {
    result["energies"]["total"].as_f64().unwrap()
}

#[test]
fn a_relaxed_state_starts_the_next_run() {
    let first = json(&format!(
        "relax {BAR} --m uniform:2,2,1 --field -0.01,0,0 --out bar.csv --save bar.json"
    ));
    assert!(first["converged"] == true && first["mean_m"][0].as_f64().unwrap() > 0.99, "{first}");
    let parts = ["demag", "exchange", "anisotropy", "dmi", "zeeman"]
        .map(|key| first["energies"][key].as_f64().unwrap());
    assert_close(parts.iter().sum(), total(&first), 1e-12);
    for again in
        [format!("relax {BAR} --field -0.01,0,0 --m file:bar.csv"), "relax bar.json".into()]
    {
        let again = json(&again);
        assert!(again["iterations"].as_u64().unwrap() <= 1, "{again}");
        assert_close(total(&again), total(&first), 1e-5);
    }
    assert_close(json("solve bar.json")["integrated"]["energy"].as_f64().unwrap(), parts[0], 0.01);
}

#[test]
fn tables_have_a_row_for_each_time_and_field() {
    json(&format!("evolve {BAR} --alpha 0.5 --time 1e-11 --every 3e-12 --table times.csv"));
    let times: Vec<f64> =
        table("times.csv", "t,mx,my,mz,demag,exchange,anisotropy,dmi,zeeman,total")
            .iter()
            .map(|row| row[0])
            .collect();
    assert_eq!(times, [0.0, 3e-12, 6e-12, 9e-12, 1e-11]);
    json(&format!(
        "hysteresis {BAR} --from 0.5,0,0 --to -0.5,0,0 --steps 4 --back --table loop.csv"
    ));
    let rows = table("loop.csv", "bx,by,bz,mx,my,mz");
    assert_eq!(
        rows.iter().map(|row| row[0]).collect::<Vec<_>>(),
        [0.5, 0.25, 0.0, -0.25, -0.5, -0.25, 0.0, 0.25, 0.5]
    );
    assert!(rows[2][3] > 0.99 && rows[6][3] < -0.99);
}

#[test]
fn it_says_when_not_to_trust_it() {
    let notices = |flags: &str| json(&format!("relax {flags}"))["notices"].to_string();
    assert_eq!(notices(&format!("{BAR} --m along:1,0,0")), "[]");
    let coarse = notices("--shape disk:200,40 --resolution 11 --material permalloy --m vortex");
    assert!(coarse.contains("exchange length") && coarse.contains("angle"), "{coarse}");
    let early = json(&format!("relax {BAR} --m random --max-iterations 3"));
    assert!(
        early["converged"] == false && early["notices"].to_string().contains("did not converge")
    );
}

#[test]
fn bad_values_are_refused_by_name() {
    for (flags, name) in [
        ("relax --exchange -1e-11", "exchange"),
        ("relax --exchange 13", "exchange"),
        ("relax --anisotropy 1e5:0,0,0", "axis"),
        ("relax --anisotropy 1e5", "anisotropy"),
        ("relax --cubic 1e4:1,0,0:2,0,0", "cubic"),
        ("relax --dmi nan", "dmi"),
        ("relax --material cheese", "permalloy"),
        ("relax --exchange core=1e-11", "core"),
        ("relax --field 8e4,0,0", "tesla"),
        ("relax --m uniform:0,0,0", "direction"),
        ("relax --lattice sc", "atoms"),
        ("evolve --time 1e-9 --alpha -1", "alpha"),
        ("evolve --time 1e-9 --every 0", "every"),
        ("evolve --time 1 --exchange 1e-11", "steps"),
        ("hysteresis --from 0,0,1 --to 0,0,-1 --steps 0", "steps"),
    ] {
        let run = command(&format!("{flags} --shape box --resolution 3")).output().unwrap();
        let message = String::from_utf8(run.stderr).unwrap();
        assert!(
            !run.status.success() && message.lines().last().unwrap().contains(name),
            "{flags}: {message}"
        );
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_table_and_the_last_state() {
    use std::io::{BufRead, BufReader};
    let flags = "--time 1e-6 --every 1e-12 --table cut.csv --out cut.vtu";
    let mut child = command(&format!("evolve {BAR} {flags}"))
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The assumptions are said once it listens for the signal.
    let mut said = BufReader::new(child.stderr.take().unwrap()).lines();
    said.next();
    std::thread::sleep(std::time::Duration::from_millis(500));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    let rows = table("cut.csv", "t,mx,my,mz,demag,exchange,anisotropy,dmi,zeeman,total");
    let last_mz = json("solve cut.vtu")["mean_m"][2].as_f64().unwrap();
    assert!(rows.len() > 1 && (last_mz - rows[rows.len() - 1][3]).abs() < 0.1);
}

#[test]
fn a_flat_minimum_is_no_saddle_and_keeps_its_direction() {
    let cube = "relax --shape box:5,5,5 --resolution 3 --material permalloy --no-demag";
    // Exchange alone, an easy plane, and the cone that a field along the hard axis makes of it.
    for (terms, mz) in [
        ("--m uniform:1,0,0", 0.0),
        ("--m uniform:1,0,0 --anisotropy -1e5:0,0,1", 0.0),
        ("--m uniform:1,0,0 --anisotropy -1e5:0,0,1 --field 0,0,0.15", 0.6),
    ] {
        for stable in ["", " --stable"] {
            let result = json(&format!("{cube} {terms}{stable}"));
            assert!(!result["notices"].to_string().contains("symmetry"), "{result}");
            assert_eq!(result["converged"], true, "{result}");
            let m: [f64; 3] = serde_json::from_value(result["mean_m"].clone()).unwrap();
            assert!(m[0] > 0.0 && m[1].abs() < 1e-4 && (m[2] - mz).abs() < 1e-4, "{terms}: {m:?}");
        }
    }
}

#[test]
fn a_saddle_is_named_or_left() {
    // The exchange is too weak to keep this cube's symmetric flower from twisting.
    let cube = "relax --shape box:50,50,50 --resolution 9 --material permalloy --m along:0,0,1 \
                --anisotropy 4e4:0,0,1";
    let (symmetric, twisted) = (json(cube), json(&format!("{cube} --stable")));
    assert!(symmetric["notices"].to_string().contains("only its symmetry"), "{symmetric}");
    assert!(!twisted["notices"].to_string().contains("symmetry"), "{twisted}");
    assert!(total(&twisted) < 0.999 * total(&symmetric), "{twisted}");
}
