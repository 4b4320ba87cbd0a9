/* Gives back the names that types_begin.h has borrowed. */
#if defined(CLACK_LACKS_STDBOOL) && !defined(__cplusplus)
#pragma pop_macro("bool")
#pragma pop_macro("true")
#pragma pop_macro("false")
#endif

#if defined(CLACK_LACKS_STDDEF)
#pragma pop_macro("size_t")
#pragma pop_macro("NULL")
#endif

#if defined(CLACK_LACKS_STDINT)
#pragma pop_macro("uint8_t")
#pragma pop_macro("int16_t")
#pragma pop_macro("uint16_t")
#pragma pop_macro("int32_t")
#pragma pop_macro("uint32_t")
#endif
