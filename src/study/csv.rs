use super::{Measured, Results, Row, Task};
use crate::catalog::number;
use crate::experiment::{address, words::setting_word};
use crate::io::csv::Writer;
use crate::solver::Settings;

const FIGURES: &str =
    "vertices,threads,setup_s,potential_s,bytes,precision,energy_reduced,energy_direct,error";

impl Results {
    /// A table with a row for each run. The columns after `error` are the bytes by what holds them,
    /// why a run was refused, and the address that opens the run in the page.
    ///
    /// A study of simulations has a row for each point of its charts instead.
    pub fn csv(&self) -> String {
        if self.rows.iter().any(|row| matches!(row.run.task, Task::Simulate(_))) {
            return self.charts_csv();
        }
        let mut holders: Vec<&str> = Vec::new();
        for measured in self.rows.iter().filter_map(|row| row.outcome.measured.as_ref()) {
            for (holder, _) in &measured.storage {
                if !holders.contains(&&holder[..]) {
                    holders.push(holder);
                }
            }
        }
        let column = |holder: &&str| format!("bytes_{}", holder.to_lowercase().replace(' ', "_"));
        let storage: Vec<String> = holders.iter().map(column).collect();
        let mut headings = vec!["series"];
        headings.extend(Settings::ALL.iter().map(|setting| setting.key).chain(FIGURES.split(',')));
        headings.extend(storage.iter().map(String::as_str).chain(["refused", "address"]));
        let mut table = Writer::new(headings, number);
        self.rows.iter().for_each(|row| write_run(&mut table, row, &holders));
        table.take()
    }

    fn charts_csv(&self) -> String {
        let mut table = Writer::new(["chart", "series", "x", "y"], number);
        for chart in &self.charts {
            for curve in &chart.curves {
                for point in &curve.points {
                    table.texts([chart.name, &curve.label]).numbers([point.x, point.y]).end_row();
                }
            }
        }
        table.take()
    }
}

fn write_run(table: &mut Writer, Row { run, outcome }: &Row, holders: &[&str]) {
    let solver = Settings { method: run.experiment.method(), ..run.experiment.solver };
    let blank = Measured::default();
    let (given, measured) =
        (outcome.measured.as_ref(), outcome.measured.as_ref().unwrap_or(&blank));
    // Counts are written as text, so that they get no exponent.
    let count = |value: Option<usize>| value.map(|value| value.to_string()).unwrap_or_default();
    let held = |holder: &&str| {
        count(measured.storage.iter().find(|(name, _)| name == holder).map(|&(_, bytes)| bytes))
    };
    table
        .texts([run.series()])
        .texts(solver.values().map(|(_, value)| setting_word(&value)))
        .texts([given.map(|given| given.vertices), given.map(|given| given.threads)].map(count))
        .numbers([measured.setup_s, measured.potential_s])
        .texts([count(measured.bytes), measured.precision.clone().unwrap_or_default()])
        .numbers([measured.energy_reduced, measured.energy_direct, measured.error])
        .texts(holders.iter().map(held))
        .texts([outcome.refused.clone().unwrap_or_default(), address::write(&run.experiment)])
        .end_row();
}
