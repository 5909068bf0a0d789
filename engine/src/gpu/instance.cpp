#include "gpu/instance.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/loader.hpp"

namespace patchloom::gpu {
namespace {

VKAPI_ATTR VkBool32 VKAPI_CALL forward_message(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                               VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                               const VkDebugUtilsMessengerCallbackDataEXT* data,
                                               void* handler) {
    (*static_cast<Instance::MessageHandler*>(handler))(data->pMessage);
    return VK_FALSE;
}

/// The loader hides drivers such as MoltenVK unless it is asked for them.
bool can_list_portable_drivers(PFN_vkGetInstanceProcAddr find) {
    const auto list = reinterpret_cast<PFN_vkEnumerateInstanceExtensionProperties>(
        find(nullptr, "vkEnumerateInstanceExtensionProperties"));
    std::uint32_t count = 0;
    list(nullptr, &count, nullptr);
    std::vector<VkExtensionProperties> offered(count);
    list(nullptr, &count, offered.data());
    return std::ranges::any_of(offered, [](const VkExtensionProperties& one) {
        return std::string_view(one.extensionName) == VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    });
}

DeviceKind kind_of(VkPhysicalDeviceType type) {
    switch (type) {
        case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU:
            return DeviceKind::discrete;
        case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU:
            return DeviceKind::integrated;
        case VK_PHYSICAL_DEVICE_TYPE_CPU:
            return DeviceKind::software;
        default:
            return DeviceKind::other;
    }
}

}  // namespace

Instance::Instance(MessageHandler on_message)
    : on_message_(std::move(on_message)), find_(open_loader()) {
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                        .pEngineName = "Patchloom",
                                        .apiVersion = VK_API_VERSION_1_2};
    VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                              .pApplicationInfo = &application};

    const VkDebugUtilsMessengerCreateInfoEXT messenger_info{
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = forward_message,
        .pUserData = &on_message_};
    const auto synchronisation = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    const VkValidationFeaturesEXT validation{.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                             .pNext = &messenger_info,
                                             .enabledValidationFeatureCount = 1,
                                             .pEnabledValidationFeatures = &synchronisation};
    const char* const layer = "VK_LAYER_KHRONOS_validation";
    std::vector<const char*> extensions;
    if (on_message_) {
        info.pNext = &validation;
        info.enabledLayerCount = 1;
        info.ppEnabledLayerNames = &layer;
        extensions = {VK_EXT_DEBUG_UTILS_EXTENSION_NAME, VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME};
    }
    if (can_list_portable_drivers(find_)) {
        info.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
        extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    }
    info.enabledExtensionCount = static_cast<std::uint32_t>(extensions.size());
    info.ppEnabledExtensionNames = extensions.data();

    const auto create = reinterpret_cast<PFN_vkCreateInstance>(find_(nullptr, "vkCreateInstance"));
    const VkResult created = create(&info, nullptr, &handle_);
    if (created == VK_ERROR_INCOMPATIBLE_DRIVER) {
        fail_without_vulkan("no Vulkan driver was found");
    }
    if (created == VK_ERROR_LAYER_NOT_PRESENT) {
        fail(ErrorCode::no_device,
             "the Khronos validation layer was not found: install the Vulkan SDK, or on Debian "
             "and Ubuntu the package vulkan-validationlayers");
    }
    check(created, "creating an instance");
    api_ = InstanceApi(find_, handle_);

    if (on_message_) {
        VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
        const VkResult result =
            api_.vkCreateDebugUtilsMessengerEXT(handle_, &messenger_info, nullptr, &messenger);
        if (result != VK_SUCCESS) {
            api_.vkDestroyInstance(handle_, nullptr);
        }
        check(result, "starting validation");
        messenger_ = {handle_, messenger, api_.vkDestroyDebugUtilsMessengerEXT};
    }
}

Instance::~Instance() {
    messenger_ = {};
    api_.vkDestroyInstance(handle_, nullptr);
}

std::vector<PhysicalDevice> Instance::physical_devices() const {
    // Drivers that find none of their hardware make this fail rather than count zero.
    std::uint32_t count = 0;
    if (api_.vkEnumeratePhysicalDevices(handle_, &count, nullptr) != VK_SUCCESS || count == 0) {
        fail_without_vulkan("no Vulkan driver found a device");
    }
    std::vector<VkPhysicalDevice> handles(count);
    check(api_.vkEnumeratePhysicalDevices(handle_, &count, handles.data()), "listing devices");
    std::vector<PhysicalDevice> devices;
    for (std::uint32_t i = 0; i < count; ++i) {
        devices.push_back(describe(handles[i]));
    }
    return devices;
}

PhysicalDevice Instance::describe(VkPhysicalDevice handle) const {
    VkPhysicalDeviceProperties properties{};
    api_.vkGetPhysicalDeviceProperties(handle, &properties);
    PhysicalDevice device{handle,
                          {.name = properties.deviceName,
                           .kind = kind_of(properties.deviceType),
                           .api_version = properties.apiVersion}};
    if (properties.apiVersion < VK_API_VERSION_1_2) {
        return device;
    }

    VkPhysicalDeviceDriverProperties driver{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 chain{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                      .pNext = &driver};
    api_.vkGetPhysicalDeviceProperties2(handle, &chain);
    device.info.driver = std::string(driver.driverName) + " " + driver.driverInfo;

    VkPhysicalDeviceFeatures features{};
    api_.vkGetPhysicalDeviceFeatures(handle, &features);
    device.has_line_mode = features.fillModeNonSolid == VK_TRUE;

    std::uint32_t count = 0;
    api_.vkGetPhysicalDeviceQueueFamilyProperties(handle, &count, nullptr);
    std::vector<VkQueueFamilyProperties> families(count);
    api_.vkGetPhysicalDeviceQueueFamilyProperties(handle, &count, families.data());
    for (std::uint32_t i = 0; i < count && !device.can_draw; ++i) {
        if ((families[i].queueFlags & VK_QUEUE_COMPUTE_BIT) != 0) {
            device.info.usable = true;
            device.queue_family = i;
            device.can_draw = (families[i].queueFlags & VK_QUEUE_GRAPHICS_BIT) != 0;
        }
    }
    return device;
}

}  // namespace patchloom::gpu
