//! Runs the fuzz targets on their seeds, among which are the inputs that once made them fail.

mod parsers;

#[test]
fn every_target_survives_its_seeds() {
    for (name, target) in parsers::TARGETS {
        let seeds = std::fs::read_dir(format!("tests/fixtures/fuzz/{name}")).unwrap();
        let run = |seed: std::io::Result<std::fs::DirEntry>| {
            target(&std::fs::read(seed.unwrap().path()).unwrap())
        };
        assert!(seeds.map(run).count() > 0, "{name} has no seeds");
    }
}
