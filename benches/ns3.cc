// ns-3's default RV battery under 628 mA and 10 mA, alternating each second.
// Prints the lifetime in hours, and the seconds that the simulation took.
#include <chrono>
#include <cstdio>

#include "ns3/core-module.h"
#include "ns3/energy-module.h"
#include "ns3/network-module.h"

using namespace ns3;

static void Alternate(Ptr<SimpleDeviceEnergyModel> device, Ptr<RvBatteryModel> battery, bool high) {
  if (battery->GetBatteryLevel() <= 0) {
    std::printf("%.9f ", Simulator::Now().GetHours());
    Simulator::Stop();
    return;
  }
  device->SetCurrentA(high ? 0.628 : 0.010);
  Simulator::Schedule(Seconds(1), &Alternate, device, battery, !high);
}

int main() {
  auto node = CreateObject<Node>();
  auto battery = CreateObject<RvBatteryModel>();
  auto device = CreateObject<SimpleDeviceEnergyModel>();
  battery->SetAttribute("RvBatteryModelLowBatteryThreshold", DoubleValue(0));
  battery->SetNode(node);
  battery->AppendDeviceEnergyModel(device);
  device->SetEnergySource(battery);
  device->SetNode(node);
  // This bounds the run. It also keeps the queue from being empty, when the battery would not update.
  Simulator::Stop(Hours(2));
  Simulator::Schedule(Seconds(0), &Alternate, device, battery, true);
  auto start = std::chrono::steady_clock::now();
  Simulator::Run();
  std::printf("%f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}
