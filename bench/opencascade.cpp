#include "bench/opencascade.h"

#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRepAlgoAPI_Defeaturing.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>
#include <TopExp_Explorer.hxx>

#include <sstream>

#include "bench/timing.h"

namespace unmill::bench {
namespace {

/// Null where the text gives none.
TopoDS_Shape shape_in(const std::string& step) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    std::istringstream text(step);
    STEPControl_Reader reader;
    if (reader.ReadStream("operand", text) != IFSelect_RetDone || reader.TransferRoots() == 0) return {};
    return reader.OneShape();
}

TopoDS_Shape face_at(const TopoDS_Shape& shape, const Vec3& point) {
    const TopoDS_Shape vertex = BRepBuilderAPI_MakeVertex({point.x(), point.y(), point.z()});
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
        if (BRepExtrema_DistShapeShape(vertex, face.Current()).Value() < Tolerance::finest)
            return face.Current();
    return {};
}

Mass measured(const TopoDS_Shape& shape) {
    constexpr double precision = 1e-9;
    GProp_GProps volume, area;
    BRepGProp::VolumeProperties(shape, volume, precision);
    BRepGProp::SurfaceProperties(shape, area, precision);
    return {volume.Mass(), area.Mass()};
}

}  // namespace

bool read_with_opencascade(const std::string& path) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    try {
        STEPControl_Reader reader;
        return reader.ReadFile(path.c_str()) == IFSelect_RetDone && reader.TransferRoots() > 0;
    } catch (const Standard_Failure&) {
        return false;
    }
}

std::function<void()> boolean_with_opencascade(BooleanKind kind, const std::string& first,
                                               const std::string& second) {
    std::array<TopTools_ListOfShape, 2> shapes;
    if (shapes[0].Append(shape_in(first)).IsNull() || shapes[1].Append(shape_in(second)).IsNull()) return {};
    return [=] {
        constexpr std::array operations{BOPAlgo_FUSE, BOPAlgo_CUT, BOPAlgo_COMMON};
        BRepAlgoAPI_BooleanOperation operation;
        operation.SetOperation(operations.at(static_cast<std::size_t>(kind)));
        operation.SetArguments(shapes[0]);
        operation.SetTools(shapes[1]);
        operation.SetNonDestructive(true);
        operation.Build();
    };
}

std::optional<Defeaturing> defeature_with_opencascade(const std::string& text,
                                                      const std::vector<Vec3>& points) {
    const TopoDS_Shape shape = shape_in(text);
    TopTools_ListOfShape faces;
    for (const Vec3& point : points)
        if (faces.Append(face_at(shape, point)).IsNull()) return {};
    TopoDS_Shape result;
    const double time = milliseconds_for([&] {
        BRepAlgoAPI_Defeaturing operation;
        operation.SetShape(shape);
        operation.AddFacesToRemove(faces);
        operation.SetToFillHistory(false);
        operation.Build();
        if (operation.IsDone() && !operation.HasWarnings()) result = operation.Shape();
    });
    return Defeaturing{time, result.IsNull() ? std::nullopt : std::optional(measured(result))};
}

}  // namespace unmill::bench
