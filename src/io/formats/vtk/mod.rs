//! VTK's unstructured and structured grids, in the legacy and the XML formats.

mod dataset; // what both formats hold
mod encoding; // base64, compression and appended data
mod legacy; // .vtk
mod store; // from an XML file's arrays to datasets
mod xml; // .vtu, .vti, .vtr and .vts

pub use legacy::read as read_legacy;
pub use xml::read as read_xml;

use crate::io::error::ReadError;

fn surface_only() -> ReadError {
    ReadError::new(
        "this is VTK POLYDATA, which holds only a surface, so the volume is missing: save the \
         unstructured grid that it came from, or fill it with tetrahedra in a volume mesher",
    )
}
