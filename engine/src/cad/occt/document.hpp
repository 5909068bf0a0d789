#pragma once

#include <Quantity_ColorRGBA.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFDoc_DocumentTool.hxx>

namespace patchloom::cad {

/// An empty document in millimetres, for shapes with names and colours.
inline Handle(TDocStd_Document) new_document() {
    Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    XCAFDoc_DocumentTool::Set(document->Main(), false);
    XCAFDoc_DocumentTool::SetLengthUnit(document, 0.001);
    return document;
}

}  // namespace patchloom::cad
