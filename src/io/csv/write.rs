use crate::mesh::Vec3;

/// Writes a table as CSV, one row at a time.
///
/// To stream a long table, call [`Self::take`] after each row and append its text to the file.
pub struct Writer {
    text: String,
    format: fn(f64) -> String,
    is_row_begun: bool,
}

impl Writer {
    /// Starts with the row of headings. `format` spells every number of the table.
    pub fn new(headings: impl IntoIterator<Item: AsRef<str>>, format: fn(f64) -> String) -> Self {
        let mut writer = Self { text: String::new(), format, is_row_begun: false };
        writer.texts(headings).end_row();
        writer
    }

    /// Adds a cell for each value to the current row. `None` leaves its cell empty.
    pub fn numbers(&mut self, values: impl IntoIterator<Item: Into<Option<f64>>>) -> &mut Self {
        for value in values {
            self.add_cell(&value.into().map(self.format).unwrap_or_default());
        }
        self
    }

    /// Adds three cells for each vector to the current row.
    pub fn vectors(&mut self, vectors: impl IntoIterator<Item = Vec3>) -> &mut Self {
        self.numbers(vectors.into_iter().flat_map(|vector| vector.to_array()))
    }

    /// Adds a cell for each text, quoted so that a spreadsheet shows it and never runs it as a formula.
    pub fn texts(&mut self, texts: impl IntoIterator<Item: AsRef<str>>) -> &mut Self {
        texts.into_iter().for_each(|text| self.add_cell(&quoted(text.as_ref())));
        self
    }

    pub fn end_row(&mut self) {
        self.text.push('\n');
        self.is_row_begun = false;
    }

    /// Returns the text that was written since the last call.
    pub fn take(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    fn add_cell(&mut self, cell: &str) {
        if std::mem::replace(&mut self.is_row_begun, true) {
            self.text.push(',');
        }
        self.text += cell;
    }
}

fn quoted(text: &str) -> String {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if !is_formula && !text.contains([',', ';', '"', '\t', '\r', '\n']) {
        return text.to_owned();
    }
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
}

/// The table of a result: a row for each point, with the fewest digits that read back as the same
/// numbers. If `b` is empty, its columns are left out.
pub fn write(points: &[Vec3], m: &[Vec3], u: &[f64], h: &[Vec3], b: &[Vec3]) -> String {
    let headings =
        format!("x,y,z,mx,my,mz,u,hx,hy,hz{}", if b.is_empty() { "" } else { ",bx,by,bz" });
    // `Debug`, unlike `Display`, uses exponents.
    let mut table = Writer::new(headings.split(','), |value| format!("{value:?}"));
    for (row, &point) in points.iter().enumerate() {
        table.vectors([point, m[row]]).numbers([u[row]]).vectors([h[row]]);
        table.vectors(b.get(row).copied()).end_row();
    }
    table.take()
}
