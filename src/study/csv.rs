use super::{Measured, Results, Row, Task};
use crate::catalog::number;
use crate::experiment::{address, words::setting_word};
use crate::io::csv::field;
use crate::solver::Settings;

const FIGURES: &str =
    "vertices,threads,setup_s,potential_s,bytes,precision,energy_reduced,energy_direct,error";

impl Results {
    /// A line per run. The columns after `error` are the bytes by what holds them, why a run was
    /// refused, and the address that opens it in the page.
    ///
    /// A study of simulations has a line for each point of its charts instead.
    pub fn csv(&self) -> String {
        if self.rows.iter().any(|row| matches!(row.run.task, Task::Simulate(_))) {
            let mut text = String::from("chart,series,x,y\n");
            for (chart, curve) in self
                .charts
                .iter()
                .flat_map(|chart| chart.curves.iter().map(move |curve| (chart, curve)))
            {
                for point in &curve.points {
                    text += &format!(
                        "{},{},{},{}\n",
                        chart.name,
                        curve.label,
                        number(point.x),
                        number(point.y)
                    );
                }
            }
            return text;
        }
        let mut holders: Vec<&str> = Vec::new();
        for measured in self.rows.iter().filter_map(|row| row.outcome.measured.as_ref()) {
            for (holder, _) in &measured.storage {
                if !holders.contains(&&holder[..]) {
                    holders.push(holder);
                }
            }
        }
        let column = |holder: &&str| format!(",bytes_{}", holder.to_lowercase().replace(' ', "_"));
        let settings: Vec<_> = Settings::ALL.iter().map(|setting| setting.key).collect();
        let header = format!("series,{},{FIGURES}", settings.join(","))
            + &holders.iter().map(column).collect::<String>();
        let lines: String = self.rows.iter().map(|row| line(row, &holders)).collect();
        header + ",refused,address\n" + &lines
    }
}

fn line(Row { run, outcome }: &Row, holders: &[&str]) -> String {
    let solver = Settings { method: run.experiment.method(), ..run.experiment.solver };
    let blank = Measured::default();
    let measured = outcome.measured.as_ref().unwrap_or(&blank);
    let real = |value: Option<f64>| value.map(number).unwrap_or_default();
    let whole = |value: Option<usize>| value.map(|value| value.to_string()).unwrap_or_default();
    let held = |holder: &&str| {
        whole(measured.storage.iter().find(|(name, _)| name == holder).map(|&(_, bytes)| bytes))
    };
    let mut cells = vec![field(run.series())];
    cells.extend(solver.values().map(|(_, value)| setting_word(&value)));
    cells.extend([
        whole(outcome.measured.as_ref().map(|measured| measured.vertices)),
        whole(outcome.measured.as_ref().map(|measured| measured.threads)),
        real(measured.setup_s),
        real(measured.potential_s),
        whole(measured.bytes),
        measured.precision.clone().unwrap_or_default(),
        real(measured.energy_reduced),
        real(measured.energy_direct),
        real(measured.error),
    ]);
    cells.extend(holders.iter().map(held));
    cells.push(outcome.refused.as_deref().map(field).unwrap_or_default());
    cells.push(field(&address::write(&run.experiment)));
    cells.join(",") + "\n"
}
