#include "bench/opencascade.h"

#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>

#include <sstream>

namespace unmill::bench {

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
    Message::DefaultMessenger()->ChangePrinters().Clear();
    std::array<TopTools_ListOfShape, 2> shapes;
    for (std::size_t i = 0; i < shapes.size(); ++i) {
        std::istringstream text(i == 0 ? first : second);
        STEPControl_Reader reader;
        if (reader.ReadStream("operand", text) != IFSelect_RetDone || reader.TransferRoots() == 0) return {};
        shapes.at(i).Append(reader.OneShape());
    }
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

}  // namespace unmill::bench
