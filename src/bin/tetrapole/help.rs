use tetrapole::catalog::Entry;
use tetrapole::magnetization::PresetKind;
use tetrapole::mesh::shapes::ShapeKind;

pub const EXAMPLES: &str = "\
Examples:
  tetrapole solve --shape box:1,1,1 --resolution 22 --m uniform:0,0,1
  tetrapole solve disk.msh --m vortex --ms core=1.7e6 --out result.vtu
  tetrapole solve disk.msh --m 'formula:-y,x,10' --normalize --probes line.csv --out line-h.csv
  tetrapole sweep --part a=disk:10,5 --part b=disk:10,5 --gap b=z:1 --unit mm --vary b.gap=1:10:10
  tetrapole info disk.msh

Results go to standard output; progress, assumptions and errors to standard error.
The exit code is 1 for bad input and 2 for bad flags.";

pub fn shapes_and_states() -> String {
    format!(
        "Shapes, with their default sizes in nm:\n{}\n\
         States, with their defaults. Radii and widths are shares of the longest side:\n{}  \
         formula:MX,MY,MZ      expressions in x, y and z, in the body's unit\n  \
         file:FIELD            a vector field of the mesh; or a CSV, VTU or OVF file of any mesh of the body\n\n\
         {EXAMPLES}",
        list(ShapeKind::ALL.map(ShapeKind::entry)),
        list(PresetKind::ALL.map(PresetKind::entry)),
    )
}

fn list(entries: impl IntoIterator<Item = Entry>) -> String {
    let line = |entry: Entry| {
        let labels: Vec<_> = entry.parameters.iter().map(|parameter| parameter.label).collect();
        format!("  {:21} {}", entry.example(), labels.join(", ")).trim_end().to_owned() + "\n"
    };
    entries.into_iter().map(line).collect()
}
