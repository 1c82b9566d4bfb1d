//! The entity types that the reader knows. Subtypes that add nothing we use share their supertype's kind.

macro_rules! kinds {
    (referenced { $($referenced:ident = $($a:literal)|+,)* } listed { $($listed:ident = $($b:literal)|+,)* }) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Kind {
            Other,
            $($referenced,)*
            /// Several supertypes in brackets. This and the kinds after it are listed.
            Complex,
            $($listed,)*
        }

        impl Kind {
            pub const COUNT: usize = Self::Complex as usize + 1 + [$(Self::$listed),*].len();

            #[inline]
            pub fn of(keyword: &[u8]) -> Self {
                match keyword {
                    $($($a)|+ => Self::$referenced,)*
                    $($($b)|+ => Self::$listed,)*
                    _ if keyword.iter().any(u8::is_ascii_lowercase) => Self::of(&keyword.to_ascii_uppercase()),
                    _ => Self::Other,
                }
            }

            pub fn is_listed(self) -> bool {
                self as usize >= Self::Complex as usize
            }
        }
    };
}

kinds! {
    referenced {
        CartesianPoint = b"CARTESIAN_POINT",
        Direction = b"DIRECTION",
        Vector = b"VECTOR",
        OrientedEdge = b"ORIENTED_EDGE",
        EdgeCurve = b"EDGE_CURVE",
        VertexPoint = b"VERTEX_POINT",
        EdgeLoop = b"EDGE_LOOP",
        VertexLoop = b"VERTEX_LOOP",
        PolyLoop = b"POLY_LOOP",
        FaceBound = b"FACE_BOUND",
        FaceOuterBound = b"FACE_OUTER_BOUND",
        Axis1Placement = b"AXIS1_PLACEMENT",
        Axis2Placement3d = b"AXIS2_PLACEMENT_3D",
        CartesianTransformationOperator3d = b"CARTESIAN_TRANSFORMATION_OPERATOR_3D",
        Line = b"LINE",
        Circle = b"CIRCLE",
        Ellipse = b"ELLIPSE",
        Parabola = b"PARABOLA",
        Hyperbola = b"HYPERBOLA",
        Polyline = b"POLYLINE",
        TrimmedCurve = b"TRIMMED_CURVE",
        CompositeCurve = b"COMPOSITE_CURVE" | b"BOUNDARY_CURVE" | b"OUTER_BOUNDARY_CURVE",
        CompositeCurveSegment = b"COMPOSITE_CURVE_SEGMENT" | b"REPARAMETRISED_COMPOSITE_CURVE_SEGMENT",
        SurfaceCurve = b"SURFACE_CURVE" | b"SEAM_CURVE" | b"INTERSECTION_CURVE" | b"BOUNDED_SURFACE_CURVE",
        BSplineCurve = b"B_SPLINE_CURVE",
        BSplineCurveWithKnots = b"B_SPLINE_CURVE_WITH_KNOTS",
        BezierCurve = b"BEZIER_CURVE",
        UniformCurve = b"UNIFORM_CURVE",
        QuasiUniformCurve = b"QUASI_UNIFORM_CURVE",
        RationalBSplineCurve = b"RATIONAL_B_SPLINE_CURVE",
        Plane = b"PLANE",
        CylindricalSurface = b"CYLINDRICAL_SURFACE",
        ConicalSurface = b"CONICAL_SURFACE",
        SphericalSurface = b"SPHERICAL_SURFACE",
        ToroidalSurface = b"TOROIDAL_SURFACE",
        DegenerateToroidalSurface = b"DEGENERATE_TOROIDAL_SURFACE",
        SurfaceOfRevolution = b"SURFACE_OF_REVOLUTION",
        SurfaceOfLinearExtrusion = b"SURFACE_OF_LINEAR_EXTRUSION",
        OffsetSurface = b"OFFSET_SURFACE",
        RectangularTrimmedSurface = b"RECTANGULAR_TRIMMED_SURFACE",
        CurveBoundedSurface = b"CURVE_BOUNDED_SURFACE",
        BSplineSurface = b"B_SPLINE_SURFACE",
        BSplineSurfaceWithKnots = b"B_SPLINE_SURFACE_WITH_KNOTS",
        BezierSurface = b"BEZIER_SURFACE",
        UniformSurface = b"UNIFORM_SURFACE",
        QuasiUniformSurface = b"QUASI_UNIFORM_SURFACE",
        RationalBSplineSurface = b"RATIONAL_B_SPLINE_SURFACE",
        OrientedFace = b"ORIENTED_FACE",
        ClosedShell = b"CLOSED_SHELL",
        OpenShell = b"OPEN_SHELL" | b"CONNECTED_FACE_SET",
        OrientedClosedShell = b"ORIENTED_CLOSED_SHELL" | b"ORIENTED_OPEN_SHELL",
        CoordinatesList = b"COORDINATES_LIST",
        PresentationStyleAssignment = b"PRESENTATION_STYLE_ASSIGNMENT",
        PresentationStyleByContext = b"PRESENTATION_STYLE_BY_CONTEXT",
        SurfaceStyleUsage = b"SURFACE_STYLE_USAGE",
        SurfaceSideStyle = b"SURFACE_SIDE_STYLE",
        SurfaceStyleFillArea = b"SURFACE_STYLE_FILL_AREA",
        FillAreaStyle = b"FILL_AREA_STYLE",
        FillAreaStyleColour = b"FILL_AREA_STYLE_COLOUR",
        SurfaceStyleRendering = b"SURFACE_STYLE_RENDERING",
        SurfaceStyleRenderingWithProperties = b"SURFACE_STYLE_RENDERING_WITH_PROPERTIES",
        SurfaceStyleTransparent = b"SURFACE_STYLE_TRANSPARENT",
        ColourRgb = b"COLOUR_RGB",
        DraughtingPreDefinedColour = b"DRAUGHTING_PRE_DEFINED_COLOUR",
        GlobalUnitAssignedContext = b"GLOBAL_UNIT_ASSIGNED_CONTEXT",
        SiUnit = b"SI_UNIT",
        ConversionBasedUnit = b"CONVERSION_BASED_UNIT",
        LengthUnit = b"LENGTH_UNIT",
        PlaneAngleUnit = b"PLANE_ANGLE_UNIT",
        MeasureWithUnit = b"MEASURE_WITH_UNIT",
        Representation = b"REPRESENTATION",
        RepresentationItem = b"REPRESENTATION_ITEM",
        RepresentationRelationship = b"REPRESENTATION_RELATIONSHIP",
        ItemDefinedTransformation = b"ITEM_DEFINED_TRANSFORMATION",
        RepresentationMap = b"REPRESENTATION_MAP",
        MappedItem = b"MAPPED_ITEM",
        GeometricSet = b"GEOMETRIC_SET" | b"GEOMETRIC_CURVE_SET",
        Product = b"PRODUCT",
        ProductDefinitionShape = b"PRODUCT_DEFINITION_SHAPE",
        PropertyDefinition = b"PROPERTY_DEFINITION",
        ShapeAspect = b"SHAPE_ASPECT",
    }
    listed {
        FaceSurface = b"FACE_SURFACE" | b"ADVANCED_FACE",
        Face = b"FACE",
        TriangulatedFace = b"TRIANGULATED_FACE",
        ComplexTriangulatedFace = b"COMPLEX_TRIANGULATED_FACE",
        TriangulatedSurfaceSet = b"TRIANGULATED_SURFACE_SET",
        ComplexTriangulatedSurfaceSet = b"COMPLEX_TRIANGULATED_SURFACE_SET",
        ManifoldSolidBrep = b"MANIFOLD_SOLID_BREP" | b"FACETED_BREP",
        BrepWithVoids = b"BREP_WITH_VOIDS",
        ShellBasedSurfaceModel = b"SHELL_BASED_SURFACE_MODEL" | b"FACE_BASED_SURFACE_MODEL",
        TessellatedSolid = b"TESSELLATED_SOLID",
        TessellatedShell = b"TESSELLATED_SHELL",
        ProductDefinition = b"PRODUCT_DEFINITION",
        ProductDefinitionWithAssociatedDocuments = b"PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS",
        NextAssemblyUsageOccurrence = b"NEXT_ASSEMBLY_USAGE_OCCURRENCE"
            | b"QUANTIFIED_ASSEMBLY_COMPONENT_USAGE"
            | b"ASSEMBLY_COMPONENT_USAGE",
        ShapeDefinitionRepresentation = b"SHAPE_DEFINITION_REPRESENTATION",
        ContextDependentShapeRepresentation = b"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION",
        ShapeRepresentationRelationship = b"SHAPE_REPRESENTATION_RELATIONSHIP",
        RepresentationRelationshipWithTransformation = b"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION",
        ShapeRepresentation = b"SHAPE_REPRESENTATION"
            | b"ADVANCED_BREP_SHAPE_REPRESENTATION"
            | b"FACETED_BREP_SHAPE_REPRESENTATION"
            | b"MANIFOLD_SURFACE_SHAPE_REPRESENTATION"
            | b"TESSELLATED_SHAPE_REPRESENTATION",
        StyledItem = b"STYLED_ITEM",
        OverRidingStyledItem = b"OVER_RIDING_STYLED_ITEM",
        ContextDependentOverRidingStyledItem = b"CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM",
        Invisibility = b"INVISIBILITY",
        PresentationLayerAssignment = b"PRESENTATION_LAYER_ASSIGNMENT",
        DocumentFile = b"DOCUMENT_FILE",
        AppliedDocumentReference = b"APPLIED_DOCUMENT_REFERENCE",
        AppliedExternalIdentificationAssignment = b"APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT",
        UuidAttribute = b"UUID_ATTRIBUTE" | b"V4_UUID_ATTRIBUTE" | b"V5_UUID_ATTRIBUTE",
        AnnotationOccurrence = b"ANNOTATION_OCCURRENCE"
            | b"ANNOTATION_CURVE_OCCURRENCE"
            | b"TESSELLATED_ANNOTATION_OCCURRENCE"
            | b"DRAUGHTING_CALLOUT",
    }
}
