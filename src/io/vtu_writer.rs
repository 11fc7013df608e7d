//! VTK's XML unstructured grid, with inline base64 arrays: exact, and still valid XML.

use base64::Engine;

use super::UNIT_ARRAY;
use super::builder::REGION_MASK;
use crate::mesh::{Bounds, Region, Vec3};

/// Named values, one for each point or cell.
#[derive(Clone, Copy, Debug)]
pub enum Array<'a> {
    Scalars(&'a str, &'a [f64]),
    Vectors(&'a str, &'a [Vec3]),
    Integers(&'a str, &'a [u32]),
}

/// A mesh with its regions and data. Without `tets`, each point is a cell by itself.
///
/// With a `unit`, the points are in metres, and open again in that unit.
pub fn write_vtu(
    points: &[Vec3],
    tets: &[[u32; 4]],
    (regions, unit): (&[Region], Option<f64>),
    point_data: &[Array],
    cell_data: &[Array],
) -> Vec<u8> {
    if tets.is_empty() {
        let each: Vec<u32> = (0..points.len() as u32).collect();
        return write_grid(points, &each, VERTEX, (&[], unit), point_data, cell_data);
    }
    // ParaView's filters take an inverted tetrahedron's volume as negative.
    let upright = |&[a, b, c, d]: &[u32; 4]| {
        let inverted = crate::mesh::Tet::at(points, [a, b, c, d]).signed_volume() < 0.0;
        if inverted { [a, b, d, c] } else { [a, b, c, d] }
    };
    let corners: Vec<u32> = tets.iter().flat_map(upright).collect();
    write_grid(points, &corners, TETRA, (regions, unit), point_data, cell_data)
}

/// Boxes, such as an octree's cells, as hexahedra.
pub fn write_boxes_vtu(boxes: &[Bounds], cell_data: &[Array]) -> Vec<u8> {
    let corners = |&Bounds { min, max }: &Bounds| {
        let base = [(min.x, min.y), (max.x, min.y), (max.x, max.y), (min.x, max.y)];
        [min.z, max.z].into_iter().flat_map(move |z| base.map(|(x, y)| Vec3::new(x, y, z)))
    };
    let points: Vec<Vec3> = boxes.iter().flat_map(corners).collect();
    let each: Vec<u32> = (0..points.len() as u32).collect();
    write_grid(&points, &each, HEXAHEDRON, (&[], None), &[], cell_data)
}

/// VTK's number for a cell type, and its corner count.
type CellType = (u8, usize);
const VERTEX: CellType = (1, 1);
const TETRA: CellType = (10, 4);
const HEXAHEDRON: CellType = (12, 8);

fn write_grid(
    points: &[Vec3],
    corners: &[u32],
    (cell_type, width): CellType,
    (regions, unit): (&[Region], Option<f64>),
    point_data: &[Array],
    cell_data: &[Array],
) -> Vec<u8> {
    let cells = corners.len() / width;
    let numbers = region_numbers(regions);
    let order = if cfg!(target_endian = "big") { "BigEndian" } else { "LittleEndian" };
    let mut xml = Xml(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"UnstructuredGrid\" \
         version=\"1.0\" byte_order=\"{order}\" header_type=\"UInt64\">\n<UnstructuredGrid>\n"
    ));
    if !regions.is_empty() || unit.is_some() {
        // Each name holds its number and its dimension. Unlike strings, every reader takes these.
        xml.line("<FieldData>");
        for (region, &number) in regions.iter().zip(&numbers) {
            let pair = [number, 3];
            xml.binary(&region.name, "Int32", " NumberOfTuples=\"2\"", bytemuck::cast_slice(&pair));
        }
        if let Some(unit) = unit {
            xml.binary(UNIT_ARRAY, "Float64", " NumberOfTuples=\"1\"", &unit.to_ne_bytes());
        }
        xml.line("</FieldData>");
    }
    xml.line(&format!("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{cells}\">", points.len()));
    xml.data("PointData", point_data);
    xml.line("</PointData>");
    xml.data("CellData", cell_data);
    if !regions.is_empty() {
        xml.regions(regions, &numbers, cells);
    }
    xml.line("</CellData>\n<Points>");
    xml.array(Array::Vectors("Points", points));
    xml.line("</Points>\n<Cells>");
    let offsets: Vec<u32> = (1..=cells).map(|cell| (cell * width) as u32).collect();
    xml.binary("connectivity", "Int32", "", bytemuck::cast_slice(corners));
    xml.binary("offsets", "Int32", "", bytemuck::cast_slice(&offsets));
    xml.binary("types", "UInt8", "", &vec![cell_type; cells]);
    xml.line("</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>");
    xml.0.into_bytes()
}

/// The regions' own numbers if all are named by one, else their positions from 1.
fn region_numbers(regions: &[Region]) -> Vec<i32> {
    let own = |region: &Region| {
        region.name.parse().ok().filter(|&n: &i32| n >= 0 && n.to_string() == region.name)
    };
    let own: Option<Vec<i32>> = regions.iter().map(own).collect();
    own.unwrap_or_else(|| (1..=regions.len() as i32).collect())
}

struct Xml(String);

impl Xml {
    fn line(&mut self, text: &str) {
        self.0.push_str(text);
        self.0.push('\n');
    }

    /// Opens a section, and marks its first scalar and vector as the ones to show.
    fn data(&mut self, section: &str, arrays: &[Array]) {
        let (mut scalars, mut vectors) = (String::new(), String::new());
        for array in arrays.iter().rev() {
            match array {
                Array::Vectors(name, _) => vectors = format!(" Vectors=\"{}\"", escape(name)),
                Array::Scalars(name, _) | Array::Integers(name, _) => {
                    scalars = format!(" Scalars=\"{}\"", escape(name));
                }
            }
        }
        self.line(&format!("<{section}{scalars}{vectors}>"));
        arrays.iter().for_each(|&array| self.array(array));
    }

    /// Each cell's smallest region, and a mask for each region that this leaves incomplete.
    fn regions(&mut self, regions: &[Region], numbers: &[i32], cells: usize) {
        const MOST_MASKS: usize = 256;
        let mut labels = vec![-1; cells];
        let mut sizes = vec![usize::MAX; cells];
        for (region, &number) in regions.iter().zip(numbers) {
            for tet in region.tets.iter().map(|&tet| tet as usize) {
                if region.tets.len() <= sizes[tet] {
                    (labels[tet], sizes[tet]) = (number, region.tets.len());
                }
            }
        }
        self.binary("region", "Int32", "", bytemuck::cast_slice(&labels));
        let overlapped = regions.iter().zip(numbers).filter(|&(region, &number)| {
            region.tets.iter().any(|&tet| labels[tet as usize] != number)
        });
        for (region, _) in overlapped.take(MOST_MASKS) {
            let mut mask = vec![0; cells];
            region.tets.iter().for_each(|&tet| mask[tet as usize] = 1);
            self.binary(&format!("{REGION_MASK}{}", region.name), "UInt8", "", &mask);
        }
    }

    fn array(&mut self, array: Array) {
        use bytemuck::cast_slice;
        match array {
            Array::Scalars(name, values) => self.binary(name, "Float64", "", cast_slice(values)),
            Array::Integers(name, values) => self.binary(name, "UInt32", "", cast_slice(values)),
            Array::Vectors(name, values) => {
                self.binary(name, "Float64", " NumberOfComponents=\"3\"", cast_slice(values));
            }
        }
    }

    fn binary(&mut self, name: &str, kind: &str, attributes: &str, bytes: &[u8]) {
        let name = escape(name);
        self.line(&format!(
            "<DataArray type=\"{kind}\" Name=\"{name}\"{attributes} format=\"binary\">"
        ));
        let block = [&(bytes.len() as u64).to_ne_bytes(), bytes].concat();
        base64::engine::general_purpose::STANDARD.encode_string(block, &mut self.0);
        self.line("\n</DataArray>");
    }
}

/// XML has no way to write most control characters.
fn escape(name: &str) -> String {
    let unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(name.replace(unwritable, " ")).into_owned()
}
