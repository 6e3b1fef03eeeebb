#include "bench/opencascade.h"

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>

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

}  // namespace unmill::bench
